\ Whole trucks for two depots. One mistake shows even with fractions of trucks.
\ The other shows only with whole ones: no mix of 6 and 9 pallets makes exactly 40.
Minimize
 cost: 300 small_north + 410 large_north + 300 small_south + 410 large_south
Subject To
 pallets_north: 6 small_north + 9 large_north = 40
 drivers_north: small_north + large_north <= 7
 pallets_south: 6 small_south + 9 large_south >= 54
 drivers_south: small_south + large_south <= 5
Generals
 small_north large_north small_south large_south
End
