package io.hushgrid.schemas;

import io.hushgrid.schemas.message.AdoptedFlows;
import io.hushgrid.schemas.message.AdoptedPlan;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.Delivery;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.RequestRecord;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.TelemetryRecord;
import io.hushgrid.schemas.message.Verdict;
import java.util.List;
import java.util.Optional;

/**
 * A topic, by its name without any prefix, and the message that it carries.
 *
 * @param <T> The message.
 */
public final class Topic<T> {
  /** The operator's announcements and outcomes, and under protocol 1 all that lies between. */
  public static final Topic<RoundRecord> ROUNDS = new Topic<>("rounds", RoundRecord.class);

  /** Each group's cohorts, queries, roll calls and settlement, from protocol 2 on. */
  public static final Topic<RoundRecord> GROUPS = new Topic<>("groups", RoundRecord.class);

  /** Agents' run keys and refusals. */
  public static final Topic<EnrolmentRecord> ENROLMENTS =
      new Topic<>("enrolments", EnrolmentRecord.class);

  /** Agents' masked answers. */
  public static final Topic<Share> SHARES = new Topic<>("shares", Share.class);

  /** The aggregator's totals. */
  public static final Topic<Sum> SUMS = new Topic<>("sums", Sum.class);

  /** The operator's cuts and bounds. */
  public static final Topic<CutRecord> CUTS = new Topic<>("cuts", CutRecord.class);

  /** Adopted plans. */
  public static final Topic<AdoptedPlan> PLANS = new Topic<>("plans", AdoptedPlan.class);

  /** The network's flows under adopted plans, from protocol 2 on. */
  public static final Topic<AdoptedFlows> NODES = new Topic<>("nodes", AdoptedFlows.class);

  /** What the fleet drew in each metered period, from protocol 3 on. */
  public static final Topic<Delivery> DELIVERIES = new Topic<>("deliveries", Delivery.class);

  /** The queue and the past runs of the operator's service. No other party reads it. */
  public static final Topic<RequestRecord> REQUESTS = new Topic<>("requests", RequestRecord.class);

  /** Auditors' verdicts, which are about a run and no part of it. */
  public static final Topic<Verdict> AUDITS = new Topic<>("audits", Verdict.class);

  /** Forecasts and measurements of the grid, from any pipeline to the operator. Not signed. */
  public static final Topic<TelemetryRecord> TELEMETRY =
      new Topic<>("telemetry", TelemetryRecord.class);

  /** The topics whose records make up a run. */
  public static final List<Topic<?>> OF_A_RUN =
      List.of(ROUNDS, GROUPS, ENROLMENTS, SHARES, SUMS, CUTS, PLANS, NODES, DELIVERIES);

  /** The topics that several parties read. */
  public static final List<Topic<?>> SHARED =
      List.of(ROUNDS, GROUPS, ENROLMENTS, SHARES, SUMS, CUTS, PLANS, NODES, DELIVERIES, AUDITS);

  private final String name;
  private final RecordCodec<T> codec;

  private Topic(String name, Class<T> type) {
    this.name = name;
    this.codec = new RecordCodec<>(Catalogue.upTo(name, Protocol.LATEST).orElseThrow(), type);
  }

  /** The topic of a run that has this name. */
  public static Optional<Topic<?>> named(String name) {
    return OF_A_RUN.stream().filter(topic -> topic.name.equals(name)).findFirst();
  }

  /** The topics that a run uses under a version of the protocol. */
  public static List<Topic<?>> ofRunUnder(Protocol protocol) {
    return OF_A_RUN.stream().filter(topic -> topic.schemaUnder(protocol).isPresent()).toList();
  }

  /** The schema that a version of the protocol writes here, if it uses the topic. */
  public Optional<KnownSchema> schemaUnder(Protocol protocol) {
    return Catalogue.upTo(name, protocol);
  }

  /**
   * Whether a version of the protocol has a schema of its own here, and does not keep an earlier
   * one.
   */
  public boolean isNewIn(Protocol protocol) {
    return schemaUnder(protocol)
        .flatMap(schema -> Catalogue.versionOf(name, schema))
        .filter(protocol::equals)
        .isPresent();
  }

  /** The oldest of the topic's schemas that holds all of a message. */
  public KnownSchema oldestSchemaFor(T message) {
    return Catalogue.versions(name).stream()
        .filter(
            version ->
                version.fingerprint().equals(codec.schema().fingerprint())
                    || codec.fits(message, version))
        .findFirst()
        .orElseThrow();
  }

  /** The name, as signatures cover it. */
  public String name() {
    return name;
  }

  /** Writes the topic's latest schema and reads any. */
  public RecordCodec<T> codec() {
    return codec;
  }

  @Override
  public String toString() {
    return name;
  }
}
