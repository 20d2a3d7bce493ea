import { replicates } from "./support/replicates";

replicates("mysql", 3306);
