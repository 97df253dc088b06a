CREATE TABLE cases (
  id         STRING,
  floors     INT,
  rooms      INT,
  floorCosts ARRAY<INT>,
  ladders    ARRAY<ROW<fromFloor INT, fromRoom INT, toFloor INT, toRoom INT, healthGain INT>>
) WITH (
  'connector' = 'kafka',
  'topic' = 'escape-cases',
  'properties.bootstrap.servers' = 'localhost:9092',
  'format' = 'json'
);

INSERT INTO cases VALUES
  ('tower-7', 5, 3, ARRAY[5, 17, 8, 1, 4], ARRAY[ROW(1, 3, 3, 3, 4), ROW(3, 1, 5, 2, 5), ROW(3, 2, 5, 1, 6)]);
