import "./cruise";
import "./refresh";
import "./repeat";

export { defineProcessMode, type Process } from "./process";
