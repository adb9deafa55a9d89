openapi: 3.1.0
info:
  title: Hushgrid operator
  version: "1"
  description: >-
    Starts runs, follows them and fetches their results. Power is in kW, energy in kWh, and money in
    the grid's currency. Nothing here holds any one agent's devices or schedule. Every error is an
    RFC 9457 problem document. POST needs the role `run`; all else needs `read`.
security:
  - bearer: []
paths:
  /api/runs:
    post:
      operationId: submitRun
      summary: Queue a run
      parameters:
        - name: Idempotency-Key
          in: header
          description: Repeating a request with its key answers with the same run.
          schema: {type: string, minLength: 1, maxLength: 255}
        - {name: name, in: query, description: A label for people., schema: {type: string, maxLength: 256}}
        - {name: method, in: query, schema: {$ref: "#/components/schemas/Method"}}
        - name: gap
          in: query
          description: The gap to prove, as a share of max(1, |cost|).
          schema: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1, default: 0.000001}
        - name: timeLimit
          in: query
          description: Settles the best plan in hand this long after the announcement, such as 90s or 5m. At most 6h.
          schema: {type: string}
        - name: epsDis
          in: query
          description: The disaggregation tolerance of the apm methods, in kW.
          schema: {type: number, exclusiveMinimum: 0, default: 0.01}
        - name: epsCvg
          in: query
          description: The first convergence tolerance of the apm methods, in kW.
          schema: {type: number, exclusiveMinimum: 0, default: 0.1}
        - name: neighbours
          in: query
          description: How many others each agent masks with, as auto, all or an even number.
          schema: {type: string, default: auto}
        - name: dryRun
          in: query
          description: Makes it a trial, which no agent adopts and which never becomes the plan in force. It needs protocol 2.
          schema: {type: boolean, default: false}
      requestBody:
        required: true
        description: A grid document of at most 8 MiB. It can name no file and no URL.
        content:
          application/json: {schema: {$ref: "#/components/schemas/Grid"}}
          application/yaml: {schema: {$ref: "#/components/schemas/Grid"}}
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        "400": {$ref: "#/components/responses/Problem", description: The grid or a parameter cannot be used.}
        "413": {$ref: "#/components/responses/Problem", description: The grid is too large.}
        "422": {$ref: "#/components/responses/Problem", description: The key came with another request before.}
        "429": {$ref: "#/components/responses/Problem", description: The queue is full or too many requests are under way.}
        default: {$ref: "#/components/responses/Problem"}
    get:
      operationId: listRuns
      summary: List runs, the newest first
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100, default: 20}}
        - {name: before, in: query, description: Only runs with lower numbers., schema: {type: integer, minimum: 1}}
        - {name: metering, in: query, description: The metering runs in place of the others., schema: {type: boolean, default: false}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [runs]
                properties:
                  runs: {type: array, items: {$ref: "#/components/schemas/RunSummary"}}
                  next: {type: string, description: The path of the next page; absent on the last.}
        default: {$ref: "#/components/responses/Problem"}
  /api/runs/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getRun
      summary: Show a run
      responses:
        "200": {$ref: "#/components/responses/Run"}
        default: {$ref: "#/components/responses/Problem"}
  /api/runs/{id}/events:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: followRun
      summary: Follow a run as server-sent events
      description: >-
        `queued` has phase and ahead; `enrolment` has phase, agentsHeard and agentsExpected; `round`
        has round, seconds, lowerBound, upperBound and gap; `end` has the whole run, and closes the stream.
      parameters:
        - {name: Last-Event-ID, in: header, description: Resumes after this event., schema: {type: string}}
      responses:
        "200":
          description: The events.
          content: {text/event-stream: {schema: {type: string}}}
        "204": {description: The caller has had the last event.}
        default: {$ref: "#/components/responses/Problem"}
  /api/runs/{id}/cancel:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: cancelRun
      summary: Cancel a run
      description: A queued run ends at once. The run in progress ends at its next step, unless it ends by itself first.
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        "409": {$ref: "#/components/responses/Problem", description: The run has ended.}
        default: {$ref: "#/components/responses/Problem"}
  /api/runs/{id}/grid:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getGrid
      summary: Show a run's grid, as a document that can be posted again
      responses:
        "200": {$ref: "#/components/responses/Grid"}
        default: {$ref: "#/components/responses/Problem"}
  /api/runs/{id}/cuts:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getCuts
      summary: Stream the cuts that have entered the master problem
      responses:
        "200":
          description: The cuts, in order.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Cut"}}}}
        "409": {$ref: "#/components/responses/Problem", description: The run has not started.}
        "410": {$ref: "#/components/responses/Problem", description: Its records have expired.}
        default: {$ref: "#/components/responses/Problem"}
  /api/runs/{id}/transcript:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getTranscript
      summary: Stream every signed record of a run
      responses:
        "200":
          description: The Avro container file that `hushgrid audit` reads.
          content: {application/avro: {schema: {type: string, format: binary}}}
        "409": {$ref: "#/components/responses/Problem", description: The run has not started.}
        "410": {$ref: "#/components/responses/Problem", description: Its records have expired.}
        default: {$ref: "#/components/responses/Problem"}
  /api/runs/{id}/report.html:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getReport
      summary: Show a run as one self-contained page
      responses:
        "200":
          description: The page.
          content: {text/html: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/plan:
    get:
      operationId: getPlanInForce
      summary: Show the latest run that adopted a plan
      responses:
        "200": {$ref: "#/components/responses/Run"}
        "404": {$ref: "#/components/responses/Problem", description: No run has adopted one.}
        default: {$ref: "#/components/responses/Problem"}
  /api/offers:
    post:
      operationId: submitOffer
      summary: Queue a trial that prices an offer. It also takes a run's parameters
      parameters:
        - {name: from, in: query, required: true, schema: {type: string, format: date-time}}
        - {name: until, in: query, required: true, schema: {type: string, format: date-time}}
        - {name: node, in: query, description: The connection by default., schema: {type: string}}
        - {name: direction, in: query, schema: {type: string, enum: [down, up], default: down}}
        - {name: baselineKw, in: query, description: The free plan's flow by default., schema: {type: number}}
        - {name: kw, in: query, description: The steps with commas between., schema: {type: string}}
        - {name: steps, in: query, description: So many even steps., schema: {type: integer, minimum: 1, maximum: 10, default: 5}}
      requestBody:
        description: A grid. Without one it is that of the plan in force.
        content: {application/json: {schema: {type: object}}}
      responses:
        "202": {description: It is queued. The answer has the run's id.}
        default: {$ref: "#/components/responses/Problem"}
    get:
      operationId: listAcceptedOffers
      summary: List the accepted offers, and by how much they were missed
      responses:
        "200":
          description: They are under accepted.
          content: {application/json: {schema: {type: object}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/offers/{id}/accept:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: acceptOffer
      summary: Have every later run keep one of an offer's steps
      parameters:
        - {name: kw, in: query, required: true, schema: {type: number}}
        - {name: penaltyPricePerKwh, in: query, required: true, schema: {type: number}}
      responses:
        "200":
          description: The accepted step.
          content: {application/json: {schema: {type: object}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/offers/{id}/withdraw:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: withdrawOffer
      summary: Free later runs of an accepted offer
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Problem"}
  /api/deliveries:
    get:
      operationId: listDeliveries
      summary: Show what the fleet drew in the metered periods
      parameters:
        - {name: from, in: query, description: A day before until by default., schema: {type: string, format: date-time}}
        - {name: until, in: query, description: Now by default., schema: {type: string, format: date-time}}
        - {name: node, in: query, description: Only this node; empty for the root., schema: {type: string}}
      responses:
        "200":
          description: The periods that begin in that time, in order.
          content:
            application/json:
              schema:
                type: object
                required: [enabled, zone, periods]
                properties:
                  enabled: {type: boolean}
                  zone: {type: string}
                  peak:
                    type: object
                    description: The highest flow at the root so far in this month.
                    properties: {kw: {type: number}, start: {type: string, format: date-time}}
                  periods:
                    type: array
                    items:
                      type: object
                      properties:
                        start: {type: string, format: date-time}
                        step: {type: string}
                        runId: {type: string}
                        planRunId: {type: string}
                        nodes: {$ref: "#/components/schemas/Deliveries"}
        default: {$ref: "#/components/responses/Problem"}
  /api/deliveries/reset-peak:
    post:
      operationId: resetPeak
      summary: Have the month's peak count only the periods from now on
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Problem"}
  /api/plan/openadr:
    get:
      operationId: getOpenAdrEvent
      summary: Show the plan in force as an OpenADR 3.1 event
      parameters:
        - {name: programID, in: query, description: The program that the event belongs to., schema: {type: string}}
      responses:
        "200":
          description: The event.
          content: {application/json: {schema: {type: object}}}
        "404": {$ref: "#/components/responses/Problem", description: No run has adopted a plan.}
        default: {$ref: "#/components/responses/Problem"}
  /api/plan/openadr/nodes:
    get:
      operationId: getOpenAdrNodeEvents
      summary: Show the plan in force as one OpenADR 3.1 event for each node
      parameters:
        - {name: programID, in: query, description: The program that the events belong to., schema: {type: string}}
      responses:
        "200":
          description: The events, in the order of the grid's network.
          content: {application/json: {schema: {type: array, items: {type: object}}}}
        "404": {$ref: "#/components/responses/Problem", description: No run has adopted a plan.}
        default: {$ref: "#/components/responses/Problem"}
  /api/examples:
    get:
      operationId: listExamples
      summary: List the example grids
      responses:
        "200":
          description: The examples, the main one first.
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  properties: {id: {type: string}, title: {type: string}, description: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /api/examples/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getExample
      summary: Show an example, dated from the next noon
      responses:
        "200": {$ref: "#/components/responses/Grid"}
        default: {$ref: "#/components/responses/Problem"}
  /api/caller:
    get:
      operationId: getCaller
      summary: Say what the caller may do
      responses:
        "200":
          description: The caller may read.
          content: {application/json: {schema: {type: object, properties: {mayRun: {type: boolean}, mayTry: {type: boolean}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/system:
    get:
      operationId: getSystem
      summary: Show the services, the agents, the next rolling run, the audits and the age of telemetry
      responses:
        "200":
          description: How they stood at most three seconds ago.
          content:
            application/json:
              schema:
                type: object
                required: [services, telemetry]
                properties:
                  services:
                    type: array
                    items: {type: object, properties: {name: {type: string}, ready: {type: boolean}, state: {type: string}}}
                  agents:
                    type: object
                    description: In the run in progress, or else those that the last run ended with.
                    properties: {runId: {type: string}, heard: {type: integer}, expected: {type: integer}}
                  members:
                    type: object
                    description: The same in gateways and pools.
                    properties: {heard: {type: integer}, expected: {type: integer}}
                  missing: {$ref: "#/components/schemas/Missing"}
                  uncertified:
                    type: array
                    description: Revoked or expired blocks whose agents still follow a schedule, as of the last run.
                    items:
                      type: object
                      properties: {block: {type: string}, node: {type: string}, pool: {type: boolean}, agents: {type: integer}, until: {type: string, format: date-time}}
                  rolling:
                    type: object
                    properties: {nextRunAt: {type: string, format: date-time}, problem: {type: string}}
                  auditProblems:
                    type: array
                    description: The runs of the last day that no auditor vouches for. Absent if no auditor is configured.
                    items:
                      type: object
                      properties:
                        problem: {type: string, enum: [overdue, fails, other-outcome]}
                        runs: {type: integer}
                        latestRunId: {type: string}
                  telemetry:
                    type: array
                    items: {type: object, properties: {series: {type: string}, ageSeconds: {type: integer}, stale: {type: boolean}}}
        default: {$ref: "#/components/responses/Problem"}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: A static token or an OIDC access token.}
  parameters:
    id: {name: id, in: path, required: true, schema: {type: string}}
  responses:
    Accepted:
      description: The request is safe in Kafka.
      headers:
        Location: {description: The run's path., schema: {type: string}}
      content: {application/json: {schema: {type: object, required: [id], properties: {id: {type: string}}}}}
    Run:
      description: The run as it stands.
      content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}
    Grid:
      description: A grid document.
      content: {application/json: {schema: {$ref: "#/components/schemas/Grid"}}}
    Problem:
      description: >-
        A refusal. Any route may answer 401 (no valid token), 403 (not the role), 404 (no such run)
        or 503 (starting, out of touch with Kafka, or fenced off).
      content:
        application/problem+json:
          schema:
            type: object
            required: [type, title, status, detail]
            properties: {type: {type: string}, title: {type: string}, status: {type: integer}, detail: {type: string}}
  schemas:
    Method: {type: string, enum: [auto, chain, newton, apm, apm-polyhedral], default: auto}
    Phase: {type: string, enum: [queued, enrolling, rounds, ended]}
    Status:
      type: string
      description: It is `running` until the run ends, also while it is queued.
      enum: [running, optimal, feasible, infeasible, failed, metered, offered]
    PerPeriod: {type: array, description: One value per period., items: {type: number}}
    Series:
      oneOf:
        - {type: number}
        - {$ref: "#/components/schemas/PerPeriod"}
        - {type: object, required: [telemetry], properties: {telemetry: {type: string}}}
    Horizon:
      type: object
      description: A posted grid gives start and periods, or else day and zone.
      required: [step]
      properties:
        start: {type: string, format: date-time}
        day: {type: string, format: date}
        step: {type: string, format: duration}
        periods: {type: integer, minimum: 1, maximum: 400}
        zone: {type: string}
    Grid:
      type: object
      required: [horizon]
      properties:
        horizon: {$ref: "#/components/schemas/Horizon"}
        baseLoadKw: {$ref: "#/components/schemas/Series"}
        pvKw: {$ref: "#/components/schemas/Series"}
        reserveKwPerAbsentAgent: {$ref: "#/components/schemas/Series"}
        shortfallPricePerKwh: {type: number}
        currency: {type: string, maxLength: 8}
        network:
          type: array
          items:
            type: object
            required: [id]
            properties:
              id: {type: string}
              parent: {type: string}
              importLimitKw: {$ref: "#/components/schemas/Series"}
              exportLimitKw: {$ref: "#/components/schemas/Series"}
              overloadPricePerKwh: {type: number}
              baseLoadKw: {$ref: "#/components/schemas/Series"}
              pvKw: {$ref: "#/components/schemas/Series"}
        connection:
          type: object
          description: Absent on an island.
          properties:
            importPricePerKwh: {$ref: "#/components/schemas/Series"}
            importLimitKw: {$ref: "#/components/schemas/Series"}
            exportPricePerKwh: {$ref: "#/components/schemas/Series"}
            exportLimitKw: {$ref: "#/components/schemas/Series"}
            peakPricePerKw: {type: number}
            peakSoFarKw: {type: number}
            overloadPricePerKwh: {type: number}
            quadraticCost: {type: number}
        generators:
          type: array
          items:
            type: object
            required: [segments]
            properties:
              name: {type: string}
              minKw: {type: number}
              segments:
                type: array
                items: {type: object, properties: {upToKw: {type: number}, costPerKwh: {type: number}}}
              runningCostPerHour: {type: number}
              startCost: {type: number}
              initiallyOn: {type: boolean}
              initialHours: {type: number}
              minUpHours: {type: number}
              minDownHours: {type: number}
    Missing:
      type: array
      description: Each pool that took no part in a run, and the gateways by node and reason. Protocol 3 fills it.
      items:
        type: object
        required: [reason, members, agents]
        properties:
          reason: {type: string, enum: [absent, refused, revoked, too-few-households, left-out]}
          refusal: {type: string, description: The rule by which it refused.}
          node: {type: string, description: Absent for the root.}
          pool: {type: string, description: The id of the pool's block.}
          blocks: {type: array, items: {type: string}, description: The first 20 blocks of the gateways.}
          members: {type: integer}
          agents: {type: integer, description: "Households; for a pool, the last number that it gave."}
    Deliveries:
      type: array
      description: What was drawn in a period at and below the root, and then each node.
      items:
        type: object
        properties:
          id: {type: string, description: Absent for the root.}
          agents: {type: integer}
          filledAgents: {type: integer, description: About how many had no reading the day before.}
          deliveredKw: {type: number}
          plannedKw: {type: number}
          plannedFlowKw: {type: number}
          flowKw: {type: number}
          importLimitKw: {type: number}
    RunSummary:
      type: object
      required: [id, number, name, submittedAt, phase, status, method, horizon]
      properties:
        id: {type: string}
        number: {type: integer, description: Counts the operator's runs from 1.}
        name: {type: string}
        submittedAt: {type: string, format: date-time}
        phase: {$ref: "#/components/schemas/Phase"}
        status: {$ref: "#/components/schemas/Status"}
        method: {$ref: "#/components/schemas/Method"}
        horizon: {$ref: "#/components/schemas/Horizon"}
        cost: {type: number}
        dryRun: {type: boolean, description: Whether it is a trial.}
        metering: {type: boolean, description: Present and true if it asks what was drawn.}
    Run:
      description: The fields of result.json, and more. While the run goes on, the plan is the best in hand, and not adopted.
      allOf: [{$ref: "#/components/schemas/RunSummary"}]
      type: object
      properties:
        formatVersion: {type: integer}
        runId: {type: string, description: The same as id.}
        ahead: {type: integer, description: How many runs come before a queued one.}
        agentsHeard: {type: integer, description: The households of the members heard so far.}
        agentsExpected: {type: integer, description: How many households could enrol; 0 if unknown.}
        membersHeard: {type: integer, description: How many gateways and pools have enrolled or refused so far.}
        membersExpected: {type: integer, description: How many gateways and pools it expects.}
        reason: {type: string, description: Why there is no plan.}
        currency: {type: string}
        protocol: {type: integer, description: "Absent under protocol 1, as are the next six."}
        groups: {type: integer}
        groupsLeftOut:
          type: array
          items:
            type: object
            properties:
              group: {type: integer}
              reason: {type: string, enum: [not-answering, impossible-sum, false-curvature, cannot-follow]}
        deviceCost: {type: number, description: "The part of the cost that is wear, end values and priced shortfalls."}
        shortfallKwh: {type: number}
        overloadKwh: {type: number}
        nodes:
          type: array
          items:
            type: object
            properties:
              id: {type: string}
              flowKw: {$ref: "#/components/schemas/PerPeriod"}
              aggregateKw: {$ref: "#/components/schemas/PerPeriod"}
              importLimitKw: {type: [array, "null"], items: {type: number}}
              exportLimitKw: {type: [array, "null"], items: {type: number}}
              congestionPricePerKwh: {$ref: "#/components/schemas/PerPeriod"}
        lowerBound: {type: number}
        gap: {type: number}
        rounds: {type: integer}
        masterSolves: {type: integer}
        cuts: {type: integer}
        agents: {type: integer}
        agentsLeftOut: {type: integer}
        members: {type: integer, description: "The gateways and pools that took part. Under protocol 3, as are the next three."}
        stopReason: {type: string, description: "Why the search stopped, such as gap-closed or time-limit."}
        missing: {$ref: "#/components/schemas/Missing"}
        reserves:
          type: array
          description: The room that is left at each node that lacks a member.
          items:
            type: object
            properties:
              node: {type: string, description: Absent for the root.}
              reserveKw: {$ref: "#/components/schemas/PerPeriod"}
        horizonWasOver: {type: boolean, description: "It ended after its horizon, so no agent follows its plan."}
        seconds: {type: number}
        safeSet: {type: boolean, description: Whether the status and the bound refer to lossy batteries' safe sets.}
        mismatchKw: {type: number, description: The most by which the schedules miss the plan in a period.}
        peakKw: {type: number}
        saving: {type: number, description: The baseline's cost less the plan's.}
        aggregateKw: {$ref: "#/components/schemas/PerPeriod"}
        importKw: {$ref: "#/components/schemas/PerPeriod"}
        exportKw: {$ref: "#/components/schemas/PerPeriod"}
        spillKw: {$ref: "#/components/schemas/PerPeriod"}
        generators:
          type: array
          items:
            type: object
            properties:
              name: {type: string}
              "on": {type: array, items: {type: boolean}}
              kw: {$ref: "#/components/schemas/PerPeriod"}
        baseline:
          type: object
          description: What happens if every device draws as early as it can.
          properties:
            withinLimits: {type: boolean}
            cost: {type: number}
            peakKw: {type: number}
            aggregateKw: {$ref: "#/components/schemas/PerPeriod"}
        deliveries: {$ref: "#/components/schemas/Deliveries"}
        offer: {type: object, description: The fields of offer.json.}
        commitments: {type: array, description: What straying from each comes to., items: {type: object}}
        billCost: {type: number}
        compensation: {type: number}
        compensationIsPlausible: {type: boolean}
        shortage:
          type: object
          description: What cannot be served, when the run is infeasible.
          properties:
            leastKwh: {type: number}
            periods: {type: array, items: {type: string, format: date-time}}
            unservedKw: {$ref: "#/components/schemas/PerPeriod"}
            nodes:
              type: array
              items:
                type: object
                properties: {id: {type: string}, periods: {type: array, items: {type: string, format: date-time}}}
        audit:
          type: object
          description: The latest verdict from a configured auditor.
          required: [verdict]
          properties:
            verdict: {type: string, enum: [not-audited, holds, fails, other-outcome]}
            auditor: {type: string, description: The fingerprint of the key that signed it.}
            auditedAt: {type: string, format: date-time}
            reason: {type: string}
            overdue: {type: boolean, description: Whether a run with no verdict should have one by now.}
            auditorsKnown: {type: boolean}
            command: {type: string, description: How to audit a run that has no verdict.}
    Cut:
      type: object
      description: normal · aggregateKw − costWeight · deviceCost ≤ bound holds for every total that a node's agents can draw.
      properties:
        round: {type: integer, description: The round whose sum proves it.}
        index: {type: integer, description: Which ordering or direction of that round.}
        prefix: {type: integer, description: How many leading coordinates of the ordering it covers.}
        normal: {$ref: "#/components/schemas/PerPeriod"}
        bound: {type: number}
        node: {type: integer, description: "Its place in the grid's network, from 1; 0 for the root."}
        costWeight: {type: number}
