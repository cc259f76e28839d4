# Tells Grafana where docker-compose.yml mounts the dashboard.
apiVersion: 1
providers:
  - name: SozMap
    type: file
    options:
      path: /sozmap
