# For Strimzi 0.49 or later. With a cluster of your own, drop cluster.yaml and change the label.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [cluster.yaml, topics.yaml, users.yaml]
labels:
  - pairs: {strimzi.io/cluster: hushgrid}
