/** The first process of the cluster's sandbox. */
import { exitWith, serve } from "../../jvm/support/sandbox";
import { startCluster } from "./start";

exitWith(serve(startCluster));
