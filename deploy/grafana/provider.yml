apiVersion: 1
providers:
  - name: Quantide
    type: file
    options:
      path: /etc/grafana/dashboards
