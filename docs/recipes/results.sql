CREATE TABLE results (
  id           STRING,
  status       STRING,
  answer       STRING,
  healthLost   BIGINT,
  route        ARRAY<INT>,
  highestFloor INT
) WITH (
  'connector' = 'kafka',
  'topic' = 'escape-results',
  'properties.bootstrap.servers' = 'localhost:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json'
);

SELECT id, healthLost, CARDINALITY(route) AS ladders FROM results WHERE status = 'ESCAPED';
