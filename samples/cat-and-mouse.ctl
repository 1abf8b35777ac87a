// The cat and the mouse of Wonham and Ramadge, in a maze of five rooms. Each animal has doors of its own, which
// open one way and can be shut, but for the cat's door between rooms 1 and 3. The two must never meet, and must
// always be able to return to where they began. The supervisor has 6 states.
controller CatAndMouse

controllable cat[1..6], mouse[1..6]
uncontrollable cat[7]

plant Cat {
  state room[0]
    edge cat[1] goto room[1]
    edge cat[4] goto room[3]
  state room[1]
    edge cat[2] goto room[2]
    edge cat[7] goto room[3]
  state room[2] initial marked
    edge cat[3] goto room[0]
  state room[3]
    edge cat[5] goto room[4]
    edge cat[7] goto room[1]
  state room[4]
    edge cat[6] goto room[0]
}

plant Mouse {
  state room[0]
    edge mouse[1] goto room[2]
    edge mouse[4] goto room[4]
  state room[1]
    edge mouse[3] goto room[0]
  state room[2]
    edge mouse[2] goto room[1]
  state room[3]
    edge mouse[6] goto room[0]
  state room[4] initial marked
    edge mouse[5] goto room[3]
}

for r in 0..4: invariant not (Cat.room[r] and Mouse.room[r])
