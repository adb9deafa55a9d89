groups:
  - name: hushgrid
    rules:
      - alert: HushgridServiceDown
        expr: up{job=~"hushgrid.*"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: HushgridNotReady
        expr: hushgrid_loop_ready == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "The {{ $labels.loop }} loop is not working. Check Kafka, its ACLs and the schema registry."
      - alert: HushgridLoopKeepsFailing
        expr: increase(hushgrid_loop_failures_total[15m]) > 3
        labels: {severity: warning}
        annotations:
          summary: "The {{ $labels.loop }} loop keeps starting again. Its log has the cause."
      - alert: HushgridRunFailed
        expr: increase(hushgrid_runs_total{status="failed"}[30m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "A run failed, and the last plan stays in force. The dashboard has the reason."
      - alert: HushgridNoPlanExists
        expr: increase(hushgrid_runs_total{status="infeasible"}[30m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "The supply cannot serve the fleet. The dashboard shows the periods."
      - alert: HushgridSlowRounds
        expr: histogram_quantile(0.9, rate(hushgrid_round_seconds_bucket[30m])) > 10
        labels: {severity: warning}
        annotations:
          summary: "One round in ten takes over ten seconds."
      - alert: HushgridAgentsMissing
        expr: hushgrid_agents_missing > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "A round waits for {{ $value }} gateways or pools."
      - alert: HushgridAgentsLeftOut
        expr: hushgrid_agents_left_out > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} agents draw power outside the plan."
      - alert: HushgridPoolMissing
        expr: hushgrid_members_missing{pool!=""} > 0
        labels: {severity: warning}
        annotations:
          summary: "The last run went on without pool {{ $labels.pool }} ({{ $labels.reason }}). Its households keep their last schedules. Call its host."
      - alert: HushgridGatewaysRefuse
        expr: hushgrid_members_missing{pool="",reason="refused"} > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} gateways took no part in the last run, because their blocks refused it. The dashboard names the rule."
      - alert: HushgridLimitPassed
        expr: hushgrid_delivery_overload_kw > 0.1
        labels: {severity: critical}
        annotations:
          summary: "What the fleet drew took a flow {{ $value }} kW past its limit. /api/deliveries names the node."
      - alert: HushgridFleetOffPlan
        expr: abs(hushgrid_delivery_kw - hushgrid_delivery_planned_kw) > 10 + 0.2 * abs(hushgrid_delivery_planned_kw)
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "The fleet draws {{ $value }} kW more or less than it had planned."
      - alert: HushgridMeteringBehind
        expr: hushgrid_delivery_periods_behind > 3
        labels: {severity: warning}
        annotations:
          summary: "The last {{ $value }} periods are not metered. /api/runs?metering=true has the reason."
      - alert: HushgridSearchCutShort
        expr: increase(hushgrid_search_stops_total{reason=~"time-limit|round-limit"}[1h]) > 2
        labels: {severity: warning}
        annotations:
          summary: "Searches keep stopping at their {{ $labels.reason }}, so plans may cost more than they need to."
      - alert: HushgridUncertifiedAgentsDraw
        expr: hushgrid_agents_uncertified > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} agents of revoked or expired blocks still draw outside the plan. The dashboard names the blocks; re-form or renew them."
      - alert: HushgridGroupLeftOut
        expr: hushgrid_group_left_out > 0
        labels: {severity: warning}
        annotations:
          summary: "The last run went on without group {{ $labels.group }} ({{ $labels.reason }}). 'hushgrid keys list' shows its blocks."
      - alert: HushgridRunHasNoVerdict
        expr: hushgrid_audit_problems{problem="overdue"} > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Runs of the last day with no auditor's verdict: {{ $value }}. Check the auditor's log. The dashboard links to the latest."
      - alert: HushgridAuditFails
        expr: hushgrid_audit_problems{problem!="overdue"} > 0
        labels: {severity: critical}
        annotations:
          summary: "An auditor does not vouch for a run of the last day ({{ $labels.problem }}). The dashboard has its verdict."
      - alert: HushgridWideGap
        expr: hushgrid_gap > 0.01
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "Plans are not proven to within 1% of the least cost. Allow runs more time."
      - alert: HushgridRunsPileUp
        expr: hushgrid_runs_queued > 3
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Runs are posted faster than they end."
      - alert: HushgridRecordsRejected
        expr: increase(hushgrid_rejected_records_total{reason!~"duplicate|late|unknown-schema"}[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "Records are set aside as {{ $labels.reason }}. A client has wrong keys, or is forging records."
      - alert: HushgridUnknownSchema
        expr: increase(hushgrid_rejected_records_total{reason="unknown-schema"}[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "Records come in a schema that this service does not know. It may need an upgrade."
      - alert: HushgridRevocationsExpired
        expr: hushgrid_revocations_fresh_seconds < 0
        labels: {severity: warning}
        annotations:
          summary: "The revocation list has expired or is unusable. Get the authority's latest."
      - alert: HushgridAgentsGetNoPlan
        expr: increase(hushgrid_agent_outcomes_total{outcome="no-plan"}[1h]) > 0
          and ignoring(outcome) increase(hushgrid_agent_outcomes_total{outcome="adopted"}[1h]) == 0
        labels: {severity: warning}
        annotations:
          summary: "No run of the last hour gave the agents of this host a plan."
      - alert: HushgridFleetFileUnreadable
        expr: hushgrid_agent_fleet_unreadable > 0
        labels: {severity: warning}
        annotations:
          summary: "The fleet file cannot be read, so the last good one stays in force. GET /api/agents/ID says why."
      - alert: HushgridPoolCannotTakePart
        expr: hushgrid_agent_pool_warning{warning=~"no-certificate|under-10|fleet-left-out"} > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Households of pool {{ $labels.pool }} get no plan ({{ $labels.warning }}). GET /api/pools says what to do."
      - alert: HushgridPoolNearCeiling
        expr: hushgrid_agent_pool_warning{warning=~"near-most-agents|near-most-kw"} > 0
        labels: {severity: warning}
        annotations:
          summary: "Pool {{ $labels.pool }} is at 90% of a ceiling or more ({{ $labels.warning }}). Have it certified for more."
      # These two counters may begin above 0, which increase() alone would miss.
      - alert: HushgridPoolRefuses
        expr: increase(hushgrid_agent_pool_refusals_total[30m]) > 0
          or (hushgrid_agent_pool_refusals_total > 0 unless hushgrid_agent_pool_refusals_total offset 30m)
        labels: {severity: critical}
        annotations:
          summary: "Pool {{ $labels.pool }} refused a run ({{ $labels.reason }}), so its households keep their last schedules."
      - alert: HushgridHouseholdEventsRefused
        expr: increase(hushgrid_agent_events_refused_total[15m]) > 0
          or (hushgrid_agent_events_refused_total > 0 unless hushgrid_agent_events_refused_total offset 15m)
        labels: {severity: warning}
        annotations:
          summary: "Records of the host's own events topic changed nothing. Its refusals topic says which and why."
      - alert: HushgridKafkaDiskFills
        expr: predict_linear(kubelet_volume_stats_available_bytes{persistentvolumeclaim=~"data-.*hushgrid-nodes-.*"}[1h], 6 * 3600)
          < 0.1 * kubelet_volume_stats_capacity_bytes
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.persistentvolumeclaim }} will be nine tenths full within six hours. Enlarge it, or lower the topics' retention.bytes."
