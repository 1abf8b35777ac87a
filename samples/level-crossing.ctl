// A level crossing, timed in seconds. A train takes at least 4 from the signal to the road, and the barrier at most 2
// to come down. The controller works out from this how soon it must be lowered.
controller LevelCrossing

tick second
uncontrollable approach, enter, leave, down
controllable lower, raise

plant Train {
  state away initial marked
    edge approach goto near
  state near
    edge enter goto crossing
  state crossing
    edge leave goto away
}

plant Barrier {
  state open initial marked
    edge lower goto closing
  state closing
    edge down goto closed
  state closed
    edge raise goto open
}

assume delay from approach to enter at least 4
assume delay from lower to down at least 1 at most 2

invariant Train.crossing implies Barrier.closed

// The road is closed only for a train, and the barrier's motor rests between two runs.
lower needs Train.near
delay from raise to lower at least 1
