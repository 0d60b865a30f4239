/* A furniture workshop, in lp_solve's format. The orders need more wood than there is. */
max: 45 chairs + 80 tables;

wood: 5 chairs + 20 tables <= 400;
labour: 10 chairs + 15 tables <= 900;
table_orders: tables >= 14;
sets: chairs >= 4 tables;

int chairs, tables;
