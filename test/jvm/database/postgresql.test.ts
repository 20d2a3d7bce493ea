import { replicates } from "./support/replicates";

replicates("postgresql", 5433);
