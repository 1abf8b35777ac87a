// Wonham's transfer line. Two machines and a test unit stand in a row, with a buffer between each and the next.
// A part that fails its test goes back into the first buffer. No buffer may overflow or underflow, and the line
// must always be able to run empty. The supervisor has 28 states and 65 transitions.
//
//   Machine[1] -> Buffer[1] -> Machine[2] -> Buffer[2] -> TestUnit -> accept
//                     ^--------------- reject -----------------'
controller TransferLine

controllable start[1..2], test
uncontrollable finish[1..2], accept, reject

for i in 1..2 {
  plant Machine[i] {
    state idle initial marked
      edge start[i] goto working
    state working
      edge finish[i] goto idle
  }
}

plant TestUnit {
  state idle initial marked
    edge test goto testing
  state testing
    edge accept, reject goto idle
}

// An update that would leave the range is a violation.
requirement Buffer[1] {
  var parts: 0..3 = 0
  edge finish[1], reject do parts := parts + 1
  edge start[2] do parts := parts - 1
}

requirement Buffer[2] {
  var parts: 0..1 = 0
  edge finish[2] do parts := parts + 1
  edge test do parts := parts - 1
}

marked all i in 1..2: Buffer[i].parts = 0
