# One replica on SQLite. It needs a Secret "fleetpartition" with the key api-keys.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - service.yaml
  - statefulset.yaml
images:
  # Add newName, with the registry that you pushed the image to.
  - name: fleetpartition
    newTag: 0.3.0
