// A production line of cells in series. In each, a mill machines a part and a gauge tests it. A part that fails goes
// back for rework, and one that passes goes on to the next cell.
//
//                  ┌───────────── fail ─────────────┐
//                  ▼                                │
//     ── pass ─► Store ─► Mill ─► Tray ─► Gauge ────┴─ pass ─►
//
// The rules only say that no buffer may overflow, that there are two mechanics, and that the line must always be able to
// run empty. The controller works out when to hold a machine back: it keeps a place free for each part that is on its
// way, and never lets so many parts into a cell that rework could jam it.
controller ProductionLine

const CELLS = 5
const STORE = 4
const TRAY = 3

// pass[0] is the arrival of a blank from the feeder.
controllable feed, mill[1..CELLS], gauge[1..CELLS], repair[1..CELLS]
uncontrollable milled[1..CELLS], breakdown[1..CELLS], repaired[1..CELLS]
uncontrollable pass[0..CELLS], fail[1..CELLS]

plant Feeder {
  state idle initial marked
    edge feed goto busy
  state busy
    edge pass[0] goto idle
}

for i in 1..CELLS {
  // A mill that breaks down keeps its part, and finishes it after the repair.
  plant Mill[i] {
    state idle initial marked
      edge mill[i] goto busy
    state busy
      edge milled[i] goto idle
      edge breakdown[i] goto down
    state down
      edge repair[i] goto mending
    state mending
      edge repaired[i] goto busy
  }

  plant Gauge[i] {
    state idle initial marked
      edge gauge[i] goto busy
    state busy
      edge pass[i], fail[i] goto idle
  }

  // An edge that would take a count out of its range is refused.
  requirement Store[i] {
    var parts: 0..STORE
    edge pass[i - 1], fail[i] do parts := parts + 1
    edge mill[i] do parts := parts - 1
  }

  requirement Tray[i] {
    var parts: 0..TRAY
    edge milled[i] do parts := parts + 1
    edge gauge[i] do parts := parts - 1
  }

  marked Store[i].parts = 0 and Tray[i].parts = 0
}

requirement Mechanics {
  var free: 0..2 = 2
  edge repair[1..CELLS] do free := free - 1
  edge repaired[1..CELLS] do free := free + 1
}
