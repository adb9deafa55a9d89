package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Rejections;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;

/**
 * Shares that reach a partition before their query does, in limited room.
 *
 * <p>Known members have room of their own, with two slots each, which is enough to show a conflict.
 * Anyone can sign as a stranger, yet an honest member is one too until its cohort arrives. So
 * strangers queue apart and the oldest gives way: junk cannot hold the room, nor touch a member's.
 */
final class EarlyShares {
  private static final Duration LONGEST_WAIT = Duration.ofHours(1);
  private static final int SLOTS = 2;

  private final HeldShares members;
  private final HeldShares strangers;
  private final long roomBytes;
  private final Rejections rejections;

  EarlyShares(StageStore store, long roomBytes, Rejections rejections) {
    this.members = new HeldShares(store, "early");
    this.strangers = new HeldShares(store, "stranger");
    this.roomBytes = roomBytes;
    this.rejections = rejections;
  }

  void holdMember(SignedShare share) {
    for (int slot = 0; slot < SLOTS; slot++) {
      String key = share.memberKey() + "/" + slot;
      SignedShare held = members.get(key);
      // A member answers a round only once the rounds before it are over.
      if (held != null && held.share().round() < share.share().round()) {
        members.remove(key);
        rejections.count(new Rejection(Reason.LATE, "its member has answered a later round"));
        held = null;
      }
      if (held == null) {
        Rejection.require(
            members.bytes() + share.bytes() <= roomBytes,
            Reason.TOO_EARLY,
            "the room for early shares is full");
        members.add(key, share);
        return;
      }
      Rejection.require(
          !held.digest().equals(share.digest()), Reason.DUPLICATE, "the share is already waiting");
      Rejection.require(
          held.share().round() == share.share().round(),
          Reason.LATE,
          "its member has answered a later round");
    }
    throw new Rejection(Reason.TOO_EARLY, "two shares of this member are already waiting");
  }

  void holdStranger(SignedShare share) {
    Rejection.require(
        share.bytes() <= roomBytes,
        Reason.TOO_EARLY,
        "the share is larger than the room for early shares");
    long oldest = strangers.counter("oldest");
    long next = strangers.counter("next");
    for (; oldest < next && strangers.bytes() + share.bytes() > roomBytes; oldest++) {
      if (strangers.remove(positionKey(oldest)).isPresent()) {
        rejections.count(
            new Rejection(Reason.TOO_EARLY, "a share of no known member gave way to a newer one"));
      }
    }
    strangers.add(positionKey(next), share);
    strangers.setCounter("oldest", oldest);
    strangers.setCounter("next", next + 1);
  }

  /** Hands over the shares of a group's known members, up to a round. */
  void releaseMembers(String groupKey, int round, Consumer<SignedShare> to) {
    members.release(StoreTable.scope(groupKey), held -> held.share().round() <= round, to);
  }

  /** Hands over the strangers' shares for a group. */
  void releaseStrangers(String groupKey, Consumer<SignedShare> to) {
    strangers.release("", held -> held.id().key().equals(groupKey), to);
    resetIfEmpty();
  }

  /** Gives up on the shares whose query has not come in time. */
  void expire(Instant now) {
    for (HeldShares room : List.of(members, strangers)) {
      room.release(
          "",
          held -> held.receivedAt().plus(LONGEST_WAIT).isBefore(now),
          held -> rejections.count(new Rejection(Reason.FOREIGN, "no query came for the share")));
    }
    resetIfEmpty();
  }

  private void resetIfEmpty() {
    if (strangers.bytes() == 0) {
      strangers.setCounter("oldest", 0);
      strangers.setCounter("next", 0);
    }
  }

  private static String positionKey(long number) {
    return HexFormat.of().toHexDigits(number);
  }
}
