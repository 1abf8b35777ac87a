import { expect, test } from "@jest/globals";
import { scratch, succeed } from "../../support/files.js";
import { describeWith } from "../../support/tools.js";
import { lockFiles } from "./lock.js";

// One translation unit, since SystemC's headers are slow to compile.
const PROGRAM = `
  #include "lock.cpp"
  using namespace sc_core;
  using Event = Lock::Event;
  template <typename... Words> void say(const Words &...words) {
    std::cout << "> " << sc_time_stamp() << ":";
    ((std::cout << " " << words), ...) << "\\n";
  }
  SC_MODULE(Top) {
    Lock lock{"lock"};
    void owner() {
      lock.offer(Event::kA);
      say("cancelled", !lock.offer(Event::kB), lock.why(Event::kB), lock.get_gate() == Lock::GateState::kHeld);
      for (int k = 0; k < 3; k++) {
        wait(10, SC_NS);
        lock.offer(Event::kLeave);
      }
      wait(10, SC_NS);
      lock.offer(Event::kLeave);
      lock.on_violation = [this](Event event, Lock::Cause cause) { say("heard", event, cause, lock.violations()); };
      lock.wait_for(Event::kLeave);
      lock.observe(Event::kA);
      lock.observe(Event::kB);
      say("uses", +lock.get_uses());
    }
    void patient() {
      wait(1, SC_NS);
      say("waited", lock.wait_for(Event::kB));
    }
    void hasty() {
      wait(1, SC_NS);
      say("gave up", !lock.wait_for(Event::kA, sc_time(5, SC_NS)));
      say("waited", lock.wait_for(Event::kA, sc_time(50, SC_NS)));
    }
    void watcher() {
      wait(25, SC_NS);
      wait(lock.allowed_event(Event::kA));
      say("became allowed");
    }
    SC_CTOR(Top) {
      SC_THREAD(owner);
      SC_THREAD(patient);
      SC_THREAD(hasty);
      SC_THREAD(watcher);
    }
  };
  int sc_main(int, char *[]) {
    Top top("top");
    sc_start();
    return 0;
  }`;

describeWith(["libsystemc-dev"], "a controller in SystemC", () => {
  test("cancels, waits and monitors, with its ports unbound", async () => {
    const folder = scratch({ ...(await lockFiles("systemc")), "main.cpp": PROGRAM });
    const flags = ["-std=c++17", "-Wall", "-Wextra", "-Wpedantic", "-Werror"];
    succeed(folder, ["c++", ...flags, "main.cpp", "-o", "program", "-lsystemc", "-pthread"]);

    expect(succeed(folder, ["./program"]).match(/^(> |Warning).*/gm)).toEqual([
      "> 0 s: cancelled 1 it is held 1",
      "> 6 ns: gave up 1",
      "> 10 ns: waited 1",
      "> 20 ns: waited 1",
      "> 30 ns: became allowed",
      "Warning: top.lock: 'leave' is refused: nobody holds it",
      "Warning: top.lock: 'leave' is refused: nobody holds it",
      "> 40 ns: heard leave nobody holds it 2",
      "Warning: top.lock: 'b' is refused: it is held",
      "> 40 ns: heard b it is held 3",
      "> 40 ns: uses 5",
    ]);
  });
});
