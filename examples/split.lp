\ Split 22 crates between two lorries, so that each carries half of the weight, volume and value.
\ The drivers' hours clash even with fractions, and show at once. That no exact split exists
\ needs whole crates to see, and takes a few seconds.
Minimize
 cost: 25 hours_first + 28 hours_second
Subject To
 half_weight: 89 crate01 + 42 crate02 + 55 crate03 + 98 crate04 + 93 crate05 + 77 crate06
   + 13 crate07 + 69 crate08 + 41 crate09 + 93 crate10 + 16 crate11 + 30 crate12
   + 24 crate13 + 57 crate14 + 70 crate15 + 41 crate16 + 58 crate17 + 79 crate18
   + 23 crate19 + 83 crate20 + 41 crate21 + 11 crate22 = 601
 half_volume: 37 crate01 + 62 crate02 + 45 crate03 + 33 crate04 + 59 crate05 + 30 crate06
   + 19 crate07 + 27 crate08 + 89 crate09 + 89 crate10 + 66 crate11 + 26 crate12
   + 26 crate13 + 10 crate14 + 10 crate15 + 36 crate16 + 37 crate17 + 31 crate18
   + 31 crate19 + 47 crate20 + 50 crate21 + 35 crate22 = 447
 half_value: 79 crate01 + 96 crate02 + 90 crate03 + 36 crate04 + 33 crate05 + 98 crate06
   + 35 crate07 + 59 crate08 + 48 crate09 + 12 crate10 + 56 crate11 + 63 crate12
   + 31 crate13 + 28 crate14 + 43 crate15 + 18 crate16 + 52 crate17 + 48 crate18
   + 87 crate19 + 85 crate20 + 10 crate21 + 86 crate22 = 596
 route: hours_first + hours_second >= 20
 shifts: hours_first + hours_second <= 18
Binaries
 crate01 crate02 crate03 crate04 crate05 crate06 crate07 crate08 crate09 crate10 crate11
 crate12 crate13 crate14 crate15 crate16 crate17 crate18 crate19 crate20 crate21 crate22
End
