* One tonne of animal feed from three ingredients.
* The recipe asks for more protein than its limit on fat allows.
NAME          BLEND
ROWS
 N  COST
 E  WEIGHT
 G  PROTEIN
 L  FAT
 L  FIBRE
COLUMNS
    BARLEY    COST              0.21   WEIGHT               1
    BARLEY    PROTEIN           0.12   FAT               0.02
    BARLEY    FIBRE             0.05
    OATS      COST              0.19   WEIGHT               1
    OATS      PROTEIN           0.11   FAT               0.05
    OATS      FIBRE              0.1
    SOYBEAN   COST              0.48   WEIGHT               1
    SOYBEAN   PROTEIN           0.36   FAT               0.18
    SOYBEAN   FIBRE             0.06
RHS
    RHS       WEIGHT            1000   PROTEIN            240
    RHS       FAT                 60   FIBRE               80
BOUNDS
 UP BND       OATS               400
ENDATA
