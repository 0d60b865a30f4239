\ Split 18 crates between two lorries, so that each carries half of the weight, volume and value.
\ The drivers' hours clash even with fractions, and show at once. That no exact split exists
\ needs whole crates to see, and takes longer.
Minimize
 cost: 25 hours_first + 28 hours_second
Subject To
 half_weight: 89 crate01 + 42 crate02 + 55 crate03 + 98 crate04 + 93 crate05 + 77 crate06
   + 13 crate07 + 69 crate08 + 41 crate09 + 93 crate10 + 16 crate11 + 30 crate12
   + 24 crate13 + 57 crate14 + 70 crate15 + 41 crate16 + 58 crate17 + 79 crate18 = 522
 half_volume: 23 crate01 + 83 crate02 + 41 crate03 + 11 crate04 + 37 crate05 + 62 crate06
   + 45 crate07 + 33 crate08 + 59 crate09 + 30 crate10 + 19 crate11 + 27 crate12
   + 89 crate13 + 89 crate14 + 66 crate15 + 26 crate16 + 26 crate17 + 10 crate18 = 388
 half_value: 10 crate01 + 36 crate02 + 37 crate03 + 31 crate04 + 31 crate05 + 47 crate06
   + 50 crate07 + 35 crate08 + 79 crate09 + 96 crate10 + 90 crate11 + 36 crate12
   + 33 crate13 + 98 crate14 + 35 crate15 + 59 crate16 + 48 crate17 + 12 crate18 = 431
 route: hours_first + hours_second >= 20
 shifts: hours_first + hours_second <= 18
Binaries
 crate01 crate02 crate03 crate04 crate05 crate06 crate07 crate08 crate09
 crate10 crate11 crate12 crate13 crate14 crate15 crate16 crate17 crate18
End
