# Prometheus's alert rules. They expect the APIs to be scraped as the job "lanewise".
# Every API gives the figures of all, so each rule takes the greatest.
groups:
  - name: lanewise
    rules:
      - alert: LanewiseDown
        expr: max(up{job="lanewise"}) == 0 or absent(up{job="lanewise"})
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "No API answers, or the database is down. Jobs cannot be posted."}
      - alert: LanewiseBrokerDown
        expr: max(lanewise_broker_up) == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "The broker does not answer. Jobs are accepted, and wait."}
      - alert: LanewiseNoWorker
        expr: max(lanewise_workers) == 0 and max(lanewise_broker_up) == 1
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "No worker takes runs. Jobs are accepted, and wait."}
      - alert: LanewiseJobFailed
        expr: max(increase(lanewise_jobs_total{status="failed"}[15m])) > 0
        labels: {severity: critical}
        annotations: {summary: "A job has failed. Its `error` and its log say why."}
      - alert: LanewiseRunLost
        expr: max by (cause) (increase(lanewise_retries_total[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: "A run was lost ({{ $labels.cause }}), and starts again."}
      - alert: LanewiseLongWait
        expr: max(lanewise_oldest_wait_seconds) > 3600
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "A run has waited for an hour. Add slots, or look at the tenants' caps."}
      - alert: LanewiseServerErrors
        expr: max by (route) (increase(lanewise_requests_total{status=~"5..", route=~"/v1/.*"}[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.route }} has answered with a server error."}
      - alert: LanewiseCallbackAbandoned
        expr: max(increase(lanewise_callbacks_total{result="abandoned"}[1h])) > 0
        labels: {severity: warning}
        annotations: {summary: "A callback failed for the last time."}
