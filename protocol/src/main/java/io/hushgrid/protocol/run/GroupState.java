package io.hushgrid.protocol.run;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.QuestionLayout;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.LastIterate;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the operator has said to one group in one run: its cohort, query and settlement. */
public final class GroupState {
  private final Announcement announcement;
  private final List<EnrolledBlock> blocks = new ArrayList<>();
  private GroupChain chain;
  private @Nullable Cohort cohort;
  private @Nullable Recorded<Query> query;
  private @Nullable Recorded<Settlement> settlement;
  private @Nullable Breach breach;
  private int lastProjection;

  /**
   * The first rule that the operator broke in the group's chain.
   *
   * @param why The rule.
   * @param round The round in which it did so.
   */
  public record Breach(Rejection why, int round) {}

  GroupState(Announcement announcement, Bytes digest) {
    this.announcement = announcement;
    chain = GroupChain.after(announcement.terms().protocol(), digest);
  }

  void append(RoundRecord record, Bytes digest) {
    GroupChain before = chain;
    chain = before.next(record, digest);
    if (breach != null) {
      return;
    }
    RoundEvent event = record.event();
    try {
      if (chain.phase() instanceof Phase.Broken broken) {
        throw broken.why();
      }
      take(event, digest);
    } catch (Rejection why) {
      chain = new GroupChain(chain.protocol(), digest, before.round(), new Phase.Broken(why));
      breach = new Breach(why, event instanceof Query asked ? asked.round() : before.round());
    }
  }

  /** Checks what needs the announcement or the cohort, which the chain alone does not have. */
  private void take(RoundEvent event, Bytes digest) {
    Method method = announcement.terms().method();
    int periods = announcement.grid().horizon().periods();
    if (event instanceof GroupOpened opened) {
      Rejection.require(
          opened.equals(GroupOpened.of(announcement)),
          Reason.OUT_OF_ORDER,
          "the group's opening differs from the announcement");
    } else if (event instanceof CohortChunk chunk) {
      seal(chunk, digest);
    } else if (event instanceof Query asked) {
      QuestionLayout.check(asked.question(), method, periods);
      query = new Recorded<>(asked, digest);
      if (asked.question() instanceof Projection) {
        lastProjection = asked.round();
        settlement = null;
      }
    } else if (event instanceof Settlement proposed) {
      Mix.check(proposed.disaggregation(), method, periods);
      Rejection.require(
          !(proposed.disaggregation() instanceof LastIterate last)
              || (lastProjection > 0 && last.round() == lastProjection),
          Reason.OUT_OF_ORDER,
          "the settlement does not name the last projection");
      query = null;
      settlement = new Recorded<>(proposed, digest);
    }
  }

  private void seal(CohortChunk chunk, Bytes digest) {
    if (chunk.index() == 0) {
      blocks.clear();
      cohort = null;
      query = null;
      settlement = null;
      lastProjection = 0;
    }
    blocks.addAll(chunk.blocks());
    if (chain.phase() instanceof Phase.Planning) {
      cohort = new Cohort(digest, blocks);
      blocks.clear();
    }
  }

  /** Where the group stands. */
  public Phase phase() {
    return chain.phase();
  }

  /** The digest of the group's latest record, or of the announcement if it has none. */
  public Bytes head() {
    return chain.head();
  }

  /** The round of the latest query; 0 before the first. */
  public int round() {
    return chain.round();
  }

  /** The latest cohort, once all its chunks have come. */
  public Optional<Cohort> cohort() {
    return Optional.ofNullable(cohort);
  }

  /** The latest query, unless a settlement or another cohort has followed it. */
  public Optional<Recorded<Query>> query() {
    return Optional.ofNullable(query);
  }

  /** The settlement that stands, if one does. */
  public Optional<Recorded<Settlement>> settlement() {
    return Optional.ofNullable(settlement);
  }

  /** The rule that the operator broke, if it did. It stays known after the chain has ended. */
  public Optional<Breach> breach() {
    return Optional.ofNullable(breach);
  }
}
