// Satisfied: push as soon as the parcel is ahead.
control: A[] not Parcel.fallen

// Satisfied: that sorts it within 8 seconds, however slow the belt and the pusher are.
control: A<> Parcel.sorted && age <= 8

// Violated: for that the pusher would have to start by second 5, and might miss a slow parcel.
control: A<> Parcel.sorted && age <= 7

// Satisfied: any time above 7 can be guaranteed.
control_t*: A<> Parcel.sorted

// Violated: without a controller, a parcel can fall.
A[] not Parcel.fallen
