package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.auditor.Audit;
import io.hushgrid.auditor.AuditReport;
import io.hushgrid.auditor.Pins;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.transcript.RecordSource;
import io.hushgrid.schemas.AvroInline;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.AdoptedFlows;
import io.hushgrid.schemas.message.AdoptedPlan;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.Delivery;
import io.hushgrid.schemas.message.GroupHead;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Tally;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs as lists of records, and their audits. */
public final class Transcripts {
  private Transcripts() {}

  /** Audits them. */
  public static AuditReport audit(List<Envelope> records, Pins pins) {
    Iterator<Envelope> cursor = records.iterator();
    try {
      return new Audit(pins, Audit.DEFAULT_SOLVE_LIMIT)
          .of(
              new RecordSource() {
                @Override
                public Optional<Envelope> next() {
                  return cursor.hasNext() ? Optional.of(cursor.next()) : Optional.empty();
                }

                @Override
                public void close() {}
              });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * What dishonest parties could have published instead: each message is edited, and each record is
   * signed again by its own signer, with every digest that refers to it mended. Masked values stay
   * as they were, so the sums still add up.
   *
   * @param edit takes each event of the rounds and cuts topics and each tally, and returns its
   *     replacement
   */
  public static List<Envelope> rewrite(
      List<Envelope> records, Stream<SigningKey> signers, Function<Object, Object> edit) {
    Map<Bytes, SigningKey> keys = new HashMap<>();
    signers.forEach(key -> keys.put(key.publicKey(), key));
    Map<Bytes, Bytes> digests = new HashMap<>();
    Function<Bytes, Bytes> mend = digest -> digests.getOrDefault(digest, digest);
    List<Envelope> rewritten = new ArrayList<>();
    for (Envelope record : records) {
      SigningKey key = keys.get(record.signer());
      Object message = record.peek(record.topic());
      Envelope again = record;
      if (message instanceof RoundRecord r) {
        again =
            Envelope.sign(
                record.topic().equals(Topic.GROUPS) ? Topic.GROUPS : Topic.ROUNDS,
                record.protocol(),
                edited(r, edit, mend),
                key);
      } else if (message instanceof CutRecord c) {
        again =
            Envelope.sign(
                Topic.CUTS,
                record.protocol(),
                new CutRecord(
                    c.runId(),
                    mend.apply(c.previous()),
                    c.round(),
                    (CutEvent) edit.apply(c.event())),
                key);
      } else if (message instanceof Share s) {
        again =
            Envelope.sign(
                Topic.SHARES, record.protocol(), with(s, "query", mend.apply(s.query())), key);
      } else if (message instanceof Sum s) {
        again =
            Envelope.sign(
                Topic.SUMS,
                record.protocol(),
                new Sum(
                    s.runId(),
                    s.round(),
                    mend.apply(s.query()),
                    (Tally) edit.apply(s.tally()),
                    s.group()),
                key);
      } else if (message instanceof AdoptedFlows f) {
        again =
            Envelope.sign(
                Topic.NODES,
                (AdoptedFlows) edit.apply(with(f, "outcome", mend.apply(f.outcome()))),
                key);
      } else if (message instanceof Delivery d) {
        again =
            Envelope.sign(
                Topic.DELIVERIES,
                record.protocol(),
                (Delivery) edit.apply(with(d, "outcome", mend.apply(d.outcome()))),
                key);
      } else if (message instanceof AdoptedPlan p) {
        again =
            Envelope.sign(
                Topic.PLANS,
                (AdoptedPlan) edit.apply(with(p, "outcome", mend.apply(p.outcome()))),
                key);
      }
      digests.put(record.digest(), again.digest());
      rewritten.add(again);
    }
    return rewritten;
  }

  static List<Envelope> rewrite(Simulation run, Function<Object, Object> edit) {
    return rewrite(
        run.transcript(Simulation.FIRST_RUN),
        Stream.concat(
            Stream.of(run.operator, run.aggregator),
            run.credentials.stream().map(Credentials::key)),
        edit);
  }

  private static RoundRecord edited(
      RoundRecord r, Function<Object, Object> edit, Function<Bytes, Bytes> mend) {
    return new RoundRecord(
        r.runId(),
        mend.apply(r.previous()),
        mend.apply(r.lastCut()),
        mend.apply(r.lastSum()),
        (RoundEvent) edit.apply(mended(r.event(), mend)),
        r.group(),
        r.groupHeads().stream()
            .map(
                head ->
                    (GroupHead) edit.apply(new GroupHead(head.group(), mend.apply(head.digest()))))
            .toList(),
        r.sequence());
  }

  private static RoundEvent mended(RoundEvent event, Function<Bytes, Bytes> mend) {
    if (event instanceof Query query) {
      return new Query(
          query.round(),
          mend.apply(query.cohort()),
          query.question() instanceof Confirmation asked
              ? with(asked, "settlement", mend.apply(asked.settlement()))
              : query.question());
    }
    return event instanceof Outcome outcome
        ? with(outcome, "settlement", mend.apply(outcome.result().settlement()))
        : event;
  }

  /** Whether a component is this field, or is an inline record that has it. */
  private static boolean holds(RecordComponent part, String field) {
    return part.getType().isAnnotationPresent(AvroInline.class)
        ? Stream.of(part.getType().getRecordComponents()).anyMatch(inner -> holds(inner, field))
        : part.getName().equals(field);
  }

  /** A copy of a record with one field replaced, as its schema names that. */
  public static <T extends Record> T with(T original, String component, Object value) {
    RecordComponent[] components = original.getClass().getRecordComponents();
    assertThat(components).as(component).anyMatch(part -> holds(part, component));
    try {
      Object[] values = new Object[components.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = components[i].getAccessor().invoke(original);
        if (holds(components[i], component)) {
          values[i] =
              components[i].getName().equals(component)
                  ? value
                  : with((Record) values[i], component, value);
        }
      }
      @SuppressWarnings("unchecked")
      T copy =
          (T)
              original
                  .getClass()
                  .getDeclaredConstructor(
                      Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new))
                  .newInstance(values);
      return copy;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a message is not a plain record", e);
    }
  }
}
