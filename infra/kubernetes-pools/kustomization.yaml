# The deployment of ../kubernetes for a host of pools. If it already runs, follow docs/compatibility.md first.
#
# A pool's sum is no secret from the operator, and one household that joins or leaves shows between two
# runs. A pool that is alone has no mask; HUSHGRID_AGENT_LEAST_COHORT=2 bars that. See docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: hushgrid
resources: [../kubernetes-protocol-3]
configMapGenerator:
  - name: hushgrid-agent-settings
    namespace: hushgrid
    behavior: merge
    literals:
      - HUSHGRID_AGENT_LEAST_PROTOCOL=3
      # The host refuses a run over any other horizon, so agree these with the operator.
      - HUSHGRID_AGENT_STEP=15m
      - HUSHGRID_AGENT_ALIGNMENT=15m
      - HUSHGRID_AGENT_LEAST_HORIZON=12h
