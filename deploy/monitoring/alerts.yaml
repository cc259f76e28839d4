# Prometheus rules. sozmap_* and dotnet_* arrive over OTLP; rabbitmq_* come from RabbitMQ's /metrics/per-object.
groups:
  - name: sozmap
    rules:
      - alert: SozMapWorkFailed
        expr: sum by (queue) (increase(sozmap_work_failures_total[15m])) > 0
        labels: { severity: warning }
        annotations:
          summary: "Work from {{ $labels.queue }} failed for good. 'sozmap admin failed' gives the cause."
      - alert: SozMapFeedLags
        expr: histogram_quantile(0.95, sum by (le, site) (rate(sozmap_feed_lag_seconds_bucket[10m]))) > 120
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "The live rankings of {{ $labels.site }} are more than a segment behind. Add workers."
      - alert: SozMapFeedStalled
        expr: sum by (site) (rate(sozmap_feed_holds_total[10m])) > 0 unless sum by (site) (rate(sozmap_feed_lag_seconds_count[10m])) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "The feeds of {{ $labels.site }} wait, and no segment finishes. Check Denoising, Detection, Ictal and SozStatistics."
      - alert: SozMapQueueWaits
        expr: histogram_quantile(0.5, sum by (le, queue) (rate(sozmap_queue_wait_seconds_bucket[15m]))) > 900
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: "Work waits over 15 minutes in {{ $labels.queue }}. Add workers."
      - alert: SozMapQueueHasNoWorker
        expr: rabbitmq_queue_messages_ready{queue!~".*_(error|skipped)|sozmap-dead"} > 0 and rabbitmq_queue_consumers == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.queue }} holds work and has no consumer. Start its service."
      - alert: SozMapMessagesSetAside
        expr: delta(rabbitmq_queue_messages_ready{queue=~".*_skipped|sozmap-dead"}[15m]) > 0
        labels: { severity: critical }
        annotations:
          summary: "No worker could take what went to {{ $labels.queue }}. Mend the worker, then run 'sozmap admin retry'."
      - alert: SozMapSilent
        expr: absent(dotnet_process_memory_working_set_bytes{job="sozmap-ingestion"})
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Ingestion sends no metrics. It or the collector is down.
