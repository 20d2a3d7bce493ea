/** The first process of the Java tests' sandbox, whose only server is Kafka. */
import { startKafka } from "./kafka/broker";
import { exec } from "./processes";
import { exitWith, serve } from "./sandbox";

exitWith(serve(() => exec("ip", ["link", "set", "lo", "up"]).then(() => startKafka())));
