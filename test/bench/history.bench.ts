import { timeSuggestions } from "./history";

export default async () => [await timeSuggestions(100_000, 16)];
