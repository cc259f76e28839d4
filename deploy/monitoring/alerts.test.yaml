# For 'promtool test rules': a held feed alerts only when nothing of its site finishes.
rule_files: [alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - { series: 'sozmap_feed_holds_total{site="north"}', values: 0+100x30 }
      - { series: 'sozmap_feed_lag_seconds_count{site="north"}', values: 7+0x30 }
      - { series: 'sozmap_feed_holds_total{site="south"}', values: 0+100x30 }
      - { series: 'sozmap_feed_lag_seconds_count{site="south"}', values: 0+1x30 }
      - { series: 'sozmap_work_failures_total{queue="detection"}', values: 0+0x15 1+0x15 }
      - { series: 'sozmap_work_failures_total{queue="ictal"}', values: 3+0x30 }
    alert_rule_test:
      - eval_time: 20m
        alertname: SozMapFeedStalled
        exp_alerts:
          - exp_labels: { severity: critical, site: north }
            exp_annotations:
              summary: The feeds of north wait, and no segment finishes. Check Denoising, Detection, Ictal and SozStatistics.
      - eval_time: 20m
        alertname: SozMapWorkFailed
        exp_alerts:
          - exp_labels: { severity: warning, queue: detection }
            exp_annotations:
              summary: Work from detection failed for good. 'sozmap admin failed' gives the cause.
