// Satisfied: push as soon as the parcel is ahead.
control: A[] not Parcel.fallen

// Satisfied: that sorts it within 8 seconds, however slow the belt and the pusher are.
control: A<> Parcel.sorted && age <= 8

// Violated: to be that quick, the pusher would have to start early, and might miss.
control: A<> Parcel.sorted && age < 7

// Violated: without a controller, a parcel can fall.
A[] not Parcel.fallen
