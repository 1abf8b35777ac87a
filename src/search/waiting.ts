// The heap of waiting nodes. It lives among the zones, whose flow solver needs it too.
export { Waiting } from "../zones/waiting.js";
