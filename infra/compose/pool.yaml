# Give this after compose.yaml to make the homes one pool, on protocol 3. If the stack already runs,
# follow docs/compatibility.md first: its homes move into the pool, and cannot move back.
#
# A pool's sum is no secret from the operator, and one household that joins or leaves shows between two
# runs. This pool is alone, so its sum has no mask either. See docs/deploy.md.
services:
  setup:
    environment:
      POOL: homes
  operator:
    environment:
      HUSHGRID_OPERATOR_PROTOCOL: "3"
  agent:
    environment:
      HUSHGRID_AGENT_LEAST_PROTOCOL: "3"
      HUSHGRID_AGENT_STEP: 15m
      HUSHGRID_AGENT_ALIGNMENT: 15m
      HUSHGRID_AGENT_LEAST_HORIZON: 12h
