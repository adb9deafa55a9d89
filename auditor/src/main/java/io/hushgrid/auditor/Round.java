package io.hushgrid.auditor;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Share;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** One secure sum, added up again as its shares come. */
final class Round {
  final Query query;
  final Cohort cohort;
  private final int length;
  // Both go once the round is long over.
  private Map<Integer, Bytes> shares = new HashMap<>();
  private long[] sum;
  private final Set<Integer> equivocators = new TreeSet<>();
  private boolean retired;

  Round(Query query, Cohort cohort, int periods) {
    this.query = query;
    this.cohort = cohort;
    length = QuestionCodec.of(query.question(), periods).length();
    sum = new long[length];
  }

  /** Each member's first share counts, as it does in the aggregator. */
  void take(Share share, Envelope record, Findings findings) {
    Flaw.require(
        share.round() == query.round()
            && share.place() >= 0
            && share.place() < cohort.size()
            && cohort.member(share.place()).key().equals(record.signer()),
        "its signer does not hold that place in that round's cohort");
    Flaw.require(
        share.masked().length() == (long) length * Long.BYTES, "the share does not fit its query");
    if (retired) {
      return;
    }
    Bytes first = shares.putIfAbsent(share.place(), record.digest());
    if (first == null) {
      Entries.addTo(sum, share.masked());
      findings.add(Findings.Count.SHARES, 1);
    } else if (first.equals(record.digest())) {
      findings.add(Findings.Count.DUPLICATES, 1);
    } else {
      equivocators.add(share.place());
    }
  }

  /** The sum of the shares, if every member's has come. */
  Optional<long[]> total() {
    return retired || shares.size() < cohort.size() ? Optional.empty() : Optional.of(sum);
  }

  /** Says whose share has not come. */
  String describeAbsence() {
    int place =
        IntStream.range(0, cohort.size())
            .filter(member -> !shares.containsKey(member))
            .findFirst()
            .orElse(0);
    return Flaw.words(
        "the total of round %s came without the share of agent %s",
        query.round(), cohort.member(place).key());
  }

  boolean hasEquivocated(int place) {
    return equivocators.contains(place);
  }

  Optional<Cohort.Member> firstEquivocator() {
    return equivocators.stream().findFirst().map(cohort::member);
  }

  void retire() {
    retired = true;
    shares = Map.of();
    sum = new long[0];
  }
}
