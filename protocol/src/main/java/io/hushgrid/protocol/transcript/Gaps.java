package io.hushgrid.protocol.transcript;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Conflict;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Total;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the topics that lack a record which a run's other records call for. Retention takes a
 * partition's oldest records, so it is enough to look for the first of each chain. This checks
 * nothing else, and so says nothing of whether the run holds.
 */
public final class Gaps {
  /** A record that must be there, by its topic and whatever tells it from the others. */
  private record Expected(Topic<?> topic, Object name) {}

  /** How many members one query has, and the places that have sent a share for it. */
  private record Shares(int members, BitSet places) {}

  /** The name of a topic's first record, where it has one chain or one record for a run. */
  private static final String FIRST = "first";

  private final Set<Expected> wanted = new HashSet<>(Set.of(new Expected(Topic.ROUNDS, FIRST)));
  private final Set<Expected> found = new HashSet<>();
  private final Map<Integer, Integer> members = new HashMap<>();
  private final Map<Bytes, Shares> shares = new HashMap<>();
  private @Nullable Announcement announcement;
  private Bytes announced = Bytes.EMPTY;

  /**
   * Takes the run's next record, in the order of a transcript.
   *
   * @throws io.hushgrid.protocol.Rejection if it cannot be decoded
   */
  public void take(Envelope record) {
    Object message = record.peek(record.topic());
    if (message instanceof RoundRecord said) {
      take(said, record);
    } else if (message instanceof Share share) {
      take(share);
    } else if (message instanceof Sum sum) {
      take(sum, record.digest());
    } else if (message instanceof EnrolmentRecord enrolment) {
      if (enrolment.event() instanceof SignedRunKey) {
        found.add(new Expected(Topic.ENROLMENTS, record.signer()));
      }
    } else if (!(message instanceof CutRecord cut) || cut.previous().equals(announced)) {
      found.add(new Expected(record.topic(), FIRST));
    }
  }

  private void take(RoundRecord said, Envelope record) {
    if (record.topic().equals(Topic.GROUPS)) {
      (said.event() instanceof GroupOpened ? found : wanted)
          .add(new Expected(Topic.GROUPS, said.group()));
    }
    said.groupHeads().forEach(head -> wanted.add(new Expected(Topic.GROUPS, head.group())));
    if (said.lastCut().length() > 0) {
      wanted.add(new Expected(Topic.CUTS, FIRST));
    }
    if (said.lastSum().length() > 0) {
      wanted.add(new Expected(Topic.SUMS, said.lastSum()));
    }
    if (said.event() instanceof Announcement first && announcement == null) {
      announcement = first;
      announced = record.digest();
      found.add(new Expected(Topic.ROUNDS, FIRST));
    } else if (said.event() instanceof CohortChunk chunk) {
      take(chunk, said.group());
    } else if (said.event() instanceof Query query) {
      shares.putIfAbsent(
          record.digest(), new Shares(members.getOrDefault(said.group(), 0), new BitSet()));
      if (query.round() == 1) {
        // It may have had a report in place of a total, and no record names a report.
        wanted.add(new Expected(Topic.SUMS, record.digest()));
      }
    } else if (said.event() instanceof Outcome outcome) {
      take(outcome);
    }
  }

  private void take(CohortChunk chunk, int group) {
    int count = chunk.index() == 0 ? 0 : members.getOrDefault(group, 0);
    for (EnrolledBlock block : chunk.blocks()) {
      for (Bytes member : block.certificate().members()) {
        wanted.add(new Expected(Topic.ENROLMENTS, member));
        count++;
      }
    }
    members.put(group, count);
  }

  private void take(Outcome outcome) {
    if (outcome.status() == Status.METERED) {
      wanted.add(new Expected(Topic.DELIVERIES, FIRST));
    }
    if (outcome.plan() != null
        && announcement != null
        && announcement.terms().purpose().isAdopted()) {
      wanted.add(new Expected(Topic.PLANS, FIRST));
      if (!announcement.grid().network().isEmpty()) {
        wanted.add(new Expected(Topic.NODES, FIRST));
      }
    }
  }

  private void take(Share share) {
    Shares sent = shares.get(share.query());
    if (sent == null || share.place() < 0 || share.place() >= sent.members) {
      return;
    }
    if (sent.places.get(share.place())) {
      found.add(new Expected(Topic.SHARES, List.of(share.query(), share.place())));
    }
    sent.places.set(share.place());
    if (sent.places.nextClearBit(0) == sent.members) {
      found.add(new Expected(Topic.SHARES, share.query()));
    }
  }

  private void take(Sum sum, Bytes digest) {
    found.add(new Expected(Topic.SUMS, digest));
    found.add(new Expected(Topic.SUMS, sum.query()));
    if (sum.tally() instanceof Total) {
      wanted.add(new Expected(Topic.SHARES, sum.query()));
    } else if (sum.tally() instanceof Conflict conflict) {
      wanted.add(new Expected(Topic.SHARES, List.of(sum.query(), conflict.place())));
    }
  }

  /** The topics that lack something, going by the records so far. */
  public Set<Topic<?>> topics() {
    return wanted.stream()
        .filter(record -> !found.contains(record))
        .map(Expected::topic)
        .collect(Collectors.toSet());
  }
}
