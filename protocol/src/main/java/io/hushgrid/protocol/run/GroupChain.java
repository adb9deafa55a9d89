package io.hushgrid.protocol.run;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Wave;

/**
 * The end of a group's hash chain, and the rules for what may come next. Under protocol 1 the whole
 * run is one such chain.
 *
 * @param protocol The run's version of the protocol.
 * @param head The digest of the latest record.
 * @param round The round of the latest query; 0 before the first.
 * @param phase Where the group stands.
 */
public record GroupChain(Protocol protocol, Bytes head, int round, Phase phase) {
  /** A chain that has only the run's announcement. */
  public static GroupChain after(Protocol protocol, Bytes announcement) {
    return new GroupChain(protocol, announcement, 0, new Phase.Enrolling());
  }

  /**
   * The chain with one more of the operator's records. One that continues the chain but breaks a
   * rule is the operator's own doing, and leads to {@link Phase.Broken}.
   *
   * @throws Rejection if the record does not continue the chain
   */
  public GroupChain next(RoundRecord record, Bytes digest) {
    Rejection.require(!digest.equals(head), Reason.DUPLICATE, "the record came before");
    Rejection.require(!(phase instanceof Phase.Closed), Reason.LATE, "the chain has ended");
    Rejection.require(
        record.previous().equals(head),
        Reason.BROKEN_CHAIN,
        "it does not follow the last record of its chain: one is missing or out of order");
    RoundEvent event = record.event();
    if (isEnd(protocol, event)) {
      return new GroupChain(protocol, digest, round, new Phase.Closed());
    }
    if (phase instanceof Phase.Broken) {
      return new GroupChain(protocol, digest, round, phase);
    }
    try {
      return new GroupChain(
          protocol,
          digest,
          event instanceof Query query ? query.round() : round,
          move(event, digest));
    } catch (Rejection why) {
      return new GroupChain(protocol, digest, round, new Phase.Broken(why));
    }
  }

  /** Whether an event ends a chain, in whatever phase it comes. */
  public static boolean isEnd(Protocol protocol, RoundEvent event) {
    return protocol.hasGroups() ? event instanceof GroupClosed : event instanceof Outcome;
  }

  private Phase move(RoundEvent event, Bytes digest) {
    if (protocol.hasGroups() && phase instanceof Phase.Enrolling) {
      require(event instanceof GroupOpened, "a group's chain begins with its opening");
      return new Phase.Opened();
    }
    if (event instanceof CohortChunk chunk) {
      return seal(chunk, digest);
    }
    if (event instanceof Query query) {
      return ask(query);
    }
    if (event instanceof Wave) {
      return new Phase.Planning(cohort("a wave needs a cohort"));
    }
    if (event instanceof Settlement) {
      return new Phase.Confirming(cohort("a settlement needs a cohort"), digest);
    }
    require(event instanceof RollCall, "a run is announced once, and a group is opened once");
    return phase;
  }

  /** Chunk 0 starts a cohort afresh, whatever came before it. */
  private Phase seal(CohortChunk chunk, Bytes digest) {
    Phase before = chunk.index() == 0 ? new Phase.Sealing(chunk.chunks(), 0, 0) : phase;
    if (!(before instanceof Phase.Sealing sealing
        && chunk.index() == sealing.received()
        && chunk.chunks() == sealing.chunks()
        && chunk.index() < chunk.chunks())) {
      throw new Rejection(Reason.OUT_OF_ORDER, "a chunk of the cohort is out of place");
    }
    long members = sealing.members();
    for (EnrolledBlock block : chunk.blocks()) {
      int size = block.certificate().members().size();
      Rejection.require(size > 0, Reason.BLOCK_INCOMPLETE, "a block has no members");
      members += size;
    }
    Rejection.require(
        members <= Cohort.MAX_SIZE,
        Reason.COHORT_TOO_LARGE,
        "a cohort has at most " + Cohort.MAX_SIZE + " members");
    return chunk.index() + 1 == chunk.chunks()
        ? new Phase.Planning(digest)
        : new Phase.Sealing(chunk.chunks(), chunk.index() + 1, (int) members);
  }

  private Phase ask(Query query) {
    Rejection.require(query.round() > round, Reason.ROUND_REUSED, "rounds must ascend from 1");
    String otherCohort = "the query is not for the latest cohort";
    require(cohort(otherCohort).equals(query.cohort()), otherCohort);
    return switch (query.question().stage()) {
      case SURVEY, SEARCH -> phase;
      // It moves each agent's iterate, which a settlement may have named.
      case ITERATION -> new Phase.Planning(query.cohort());
      case CONFIRMATION -> {
        require(
            phase instanceof Phase.Confirming confirming
                && (confirming.settlement() == null
                    || query.question().confirms(confirming.settlement())),
            "the confirmation is not of the latest settlement");
        yield phase;
      }
    };
  }

  private Bytes cohort(String ifNone) {
    if (phase instanceof Phase.Planning planning) {
      return planning.cohort();
    }
    if (phase instanceof Phase.Confirming confirming) {
      return confirming.cohort();
    }
    throw new Rejection(Reason.OUT_OF_ORDER, ifNone);
  }

  private static void require(boolean inOrder, String detail) {
    Rejection.require(inOrder, Reason.OUT_OF_ORDER, detail);
  }
}
