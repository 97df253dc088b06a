# Each check lists every alert that fires at that time.
rule_files: [alerts.yaml]
tests:
  - name: a backlog that lasts, but not one that passes
    interval: 1m
    input_series:
      - &job
        series: flink_jobmanager_job_operator_coordinator_enumerator_escape_kafka_group_info{job_id="a",job_name="first",kafka="k:9092",group="one"}
        values: 1x60
      - &checkpoints
        series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_id="a"}
        values: 0+60x60
      - &commits
        series: flink_taskmanager_job_task_operator_KafkaSourceReader_commitsSucceeded{job_id="a"}
        values: 0+60x60
      - series: flink_taskmanager_job_task_operator_pendingRecords{job_id="a"}
        values: 200000x5 0x5 200000x20
    promql_expr_test:
      - expr: &firing count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 11m
      - expr: *firing
        eval_time: 25m
        exp_samples:
          - { labels: '{alertname="EscapeFallingBehind"}', value: 1 }

  - name: a transaction that hangs on the cases topic, which shows no lag
    interval: 1m
    input_series:
      - *job
      - *checkpoints
      - *commits
      - series: flink_taskmanager_job_task_operator_pendingRecords{job_id="a"}
        values: 0x30
      - series: flink_taskmanager_job_task_operator_escape_blockedSeconds
        values: 0 10 0 0+60x20
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
      - expr: *firing
        eval_time: 12m
        exp_samples:
          - { labels: '{alertname="EscapeBlocked"}', value: 1 }

  - name: dead letters, from before a task's first scrape and from later
    interval: 1m
    input_series:
      - *job
      - *checkpoints
      - *commits
      - series: flink_taskmanager_job_task_operator_escape_code_deadLetters{code="SYNTAX"}
        values: _x5 3x25 4x20
      - series: flink_taskmanager_job_task_operator_escape_code_deadLetters{code="INTERNAL"}
        values: 0x50 1x5
    promql_expr_test:
      - expr: *firing
        eval_time: 4m
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - { labels: '{alertname="EscapeDeadLetters"}', value: 1 }
      - expr: *firing
        eval_time: 25m
      - expr: *firing
        eval_time: 33m
        exp_samples:
          - { labels: '{alertname="EscapeDeadLetters"}', value: 1 }
      - expr: *firing
        eval_time: 55m
        exp_samples:
          - { labels: '{alertname="EscapeInternalError"}', value: 1 }

  - name: loss and mending, which a task counts as it starts
    interval: 1m
    input_series:
      - *job
      - *checkpoints
      - *commits
      - series: flink_taskmanager_job_task_operator_escape_outputsMended
        values: _x1 301x59
      - series: flink_taskmanager_job_task_operator_escape_recordsRemovedUnread
        values: _x20 4x40
      - series: flink_taskmanager_job_task_operator_escape_partitionsRemade
        values: _x40 1x20
      - series: flink_taskmanager_job_task_operator_escape_partitionsTruncated
        values: _x40 1x20
      - series: flink_taskmanager_job_task_operator_escape_outputsInDoubt
        values: _x40 9x20
    promql_expr_test:
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - { labels: '{alertname="EscapeOutputsMended"}', value: 1 }
      - expr: *firing
        eval_time: 21m
        exp_samples:
          - { labels: '{alertname="EscapeRecordsLost"}', value: 1 }
      - expr: *firing
        eval_time: 38m
      - expr: *firing
        eval_time: 41m
        exp_samples:
          - { labels: '{alertname="EscapeTopicRemade"}', value: 1 }
          - { labels: '{alertname="EscapePartitionTruncated"}', value: 1 }
          - { labels: '{alertname="EscapeOutputsInDoubt"}', value: 1 }

  - name: a wait for the registry that lasts, through a restart or at a start, but not one that passes
    interval: 1m
    input_series:
      - *job
      - *checkpoints
      - *commits
      - series: flink_taskmanager_job_task_operator_escape_registryWaitSeconds
        values: 0x3 20 0x5 30+60x9 0 30+60x3 0x30
      - series: flink_jobmanager_job_operator_coordinator_enumerator_escape_registryWaitSeconds
        values: 0x40 30+60x10
    promql_expr_test:
      - expr: *firing
        eval_time: 7m
      - expr: *firing
        eval_time: 15m
        exp_samples: &waiting
          - { labels: '{alertname="EscapeWaitingForRegistry"}', value: 1 }
      - expr: *firing
        eval_time: 22m
        exp_samples: *waiting
      - expr: *firing
        eval_time: 35m
      - expr: *firing
        eval_time: 46m
        exp_samples: *waiting

  - name: checkpoints that go on failing, but not those of one restart
    interval: 1m
    input_series:
      - *job
      - *checkpoints
      - *commits
      - series: flink_jobmanager_job_numberOfFailedCheckpoints{job_id="a"}
        values: 0x5 9x14 9+2x15
    promql_expr_test:
      - expr: *firing
        eval_time: 8m
      - expr: *firing
        eval_time: 12m
      - expr: *firing
        eval_time: 32m
        exp_samples:
          - { labels: '{alertname="EscapeCheckpointsFailing"}', value: 1 }

  - name: a TaskManager that comes 45 s late
    interval: 15s
    input_series:
      - series: flink_jobmanager_job_operator_coordinator_enumerator_escape_kafka_group_info{job_id="a"}
        values: 1x60
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_id="a"}
        values: 0x3 15+15x56
      - series: flink_taskmanager_job_task_operator_KafkaSourceReader_commitsSucceeded{job_id="a"}
        values: _x3 15+15x56
      - series: flink_jobmanager_job_numberOfFailedCheckpoints{job_id="a"}
        values: 0 15 30 45x57
    promql_expr_test:
      - expr: count_over_time(ALERTS{alertstate="firing"}[15m])
        eval_time: 15m

  - name: beside a healthy job, one that waits for its TaskManager, runs, stalls, runs and is gone
    interval: 1m
    input_series:
      - *job
      - *checkpoints
      - *commits
      - series: flink_jobmanager_job_operator_coordinator_enumerator_escape_kafka_group_info{job_id="b",job_name="second",kafka="k:9092",group="two"}
        values: 1x36
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_id="b"}
        values: 0x3 0+60x10 600x10 600+60x10
      - series: flink_taskmanager_job_task_operator_KafkaSourceReader_commitsSucceeded{job_id="b"}
        values: _x3 0+60x33
    promql_expr_test:
      - expr: *firing
        eval_time: 4m
      - expr: *firing
        eval_time: 6m
      - expr: *firing
        eval_time: 24m
        exp_samples: &silent
          - { labels: '{alertname="EscapeNotCommitting"}', value: 1 }
      - expr: *firing
        eval_time: 30m
    alert_rule_test:
      - alertname: EscapeNotCommitting
        eval_time: 55m
        exp_alerts:
          - exp_labels: { severity: critical, job_name: second, kafka: "k:9092", group: two }
            exp_annotations:
              summary: The job second of the group two has committed nothing to Kafka at k:9092 for over five minutes. Run `escape status`.

  - name: one subtask, and later all, cut off from Kafka while checkpoints complete
    interval: 1m
    input_series:
      - *job
      - *checkpoints
      - series: flink_taskmanager_job_task_operator_KafkaSourceReader_commitsSucceeded{job_id="a",subtask_index="0"}
        values: 0+60x30 1800x30
      - series: flink_taskmanager_job_task_operator_KafkaSourceReader_commitsSucceeded{job_id="a",subtask_index="1"}
        values: 0+60x5 300x14 300+60x10 900x30
      - series: flink_taskmanager_job_task_operator_KafkaSourceReader_commitsFailed{job_id="a",subtask_index="1"}
        values: 0x5 0+2x14 28x40
    promql_expr_test:
      - expr: *firing
        eval_time: 15m
        exp_samples: *silent
      - expr: *firing
        eval_time: 28m
      - expr: *firing
        eval_time: 45m
        exp_samples: *silent

  - name: an upgrade, which changes the id
    interval: 1m
    input_series:
      - series: flink_jobmanager_job_operator_coordinator_enumerator_escape_kafka_group_info{job_id="b",job_name="second",kafka="k:9092",group="two"}
        values: 1x10
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_id="b"}
        values: 0+60x10
      - series: flink_taskmanager_job_task_operator_KafkaSourceReader_commitsSucceeded{job_id="b"}
        values: 0+60x10
      - series: flink_jobmanager_job_operator_coordinator_enumerator_escape_kafka_group_info{job_id="c",job_name="second",kafka="k:9092",group="two"}
        values: _x12 1x30
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_id="c"}
        values: _x12 0+60x30
      - series: flink_taskmanager_job_task_operator_KafkaSourceReader_commitsSucceeded{job_id="c"}
        values: _x12 0+60x30
    promql_expr_test:
      - expr: count_over_time(ALERTS{alertstate="firing"}[40m])
        eval_time: 40m

  - name: no job at all
    interval: 1m
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
        exp_samples: *silent
