import type { Lab } from "../state/lab";
export function mountClassroom(_lab: Lab): void {}
