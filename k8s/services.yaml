# TLS ends in the pods. A site keeps one connection, so sites are balanced, not calls.
apiVersion: v1
kind: Service
metadata:
  name: ingestion
spec:
  type: LoadBalancer
  selector: { app.kubernetes.io/name: ingestion }
  ports:
    - { name: api, port: 5201, targetPort: api }
---
apiVersion: v1
kind: Service
metadata:
  name: reporting
spec:
  type: LoadBalancer
  selector: { app.kubernetes.io/name: reporting }
  ports:
    - { name: web, port: 443, targetPort: web }
