import { timeSuggestions } from "./history";

export default async () => [await timeSuggestions(1_000_000, 50)];
