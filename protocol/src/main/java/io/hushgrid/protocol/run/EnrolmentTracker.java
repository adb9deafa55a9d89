package io.hushgrid.protocol.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.identity.Enrolments;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.SignedRunKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Who has enrolled in a run, block by block, and who has refused it. */
public final class EnrolmentTracker {
  private record Block(Certificate certificate, Map<Bytes, SignedRunKey> runKeys) {}

  private final Trust trust;
  private final Map<String, Block> blocks = new TreeMap<>();
  private final Set<Bytes> enrolled = new HashSet<>();
  private final Set<Bytes> runKeyClasses = new HashSet<>();
  private final Set<Bytes> outdated = new HashSet<>();
  private final Set<Bytes> heard = new HashSet<>();
  private final Map<Bytes, String> refusals = new HashMap<>();
  private final Map<Bytes, RefusalPoint> refusedAt = new HashMap<>();
  private final Map<String, String> refusalByBlock = new HashMap<>();

  /** Counts only the blocks that hold under this trust. */
  public EnrolmentTracker(Trust trust) {
    this.trust = trust;
  }

  /** Takes an agent's record, which was written in the given version of the protocol. */
  public void add(EnrolmentRecord record, Bytes agent, RunState run, Protocol protocol) {
    Optional<Bytes> runKeyClass =
        Enrolments.check(record, agent, run.digest(), trust, run.announcement().announcedAt());
    Certificate certificate = record.certificate();
    if (!protocol.equals(run.protocol())) {
      // With a registry, an earlier release reads a later announcement as if it were its own.
      outdated.add(agent);
    } else if (record.event() instanceof SignedRunKey runKey) {
      // An agent in two blocks, as when one was re-formed, counts in the first that it names.
      Rejection.require(enrolled.add(agent), Reason.DUPLICATE, "the agent has enrolled already");
      // A copy of an earlier run key would make honest agents refuse, so its block stays
      // incomplete.
      if (runKeyClasses.add(runKeyClass.orElseThrow())) {
        blocks
            // A member that shows an earlier place of its block costs no one but that block.
            .computeIfAbsent(
                certificate.block() + " " + certificate.group() + " " + certificate.node(),
                unused -> new Block(certificate, new HashMap<>()))
            .runKeys
            .put(agent, runKey);
      }
    } else if (record.event() instanceof Refusal refusal) {
      // Only a known name is repeated, so an agent cannot put words of its own into the outcome.
      refusals.putIfAbsent(
          agent,
          Stream.of(Reason.values())
              .map(Reason::label)
              .filter(refusal.reason()::equals)
              .findFirst()
              .orElse("unnamed"));
      refusalByBlock.putIfAbsent(certificate.block(), refusals.get(agent));
      refusedAt.merge(agent, RefusalPoint.of(refusal), RefusalPoint::earlier);
    }
    heard.add(agent);
  }

  /** How many agents have enrolled or refused. */
  public int heard() {
    return heard.size();
  }

  /**
   * Each group's blocks whose members have all enrolled, and not refused since. A group is at the
   * node of its first block.
   */
  public Map<Integer, List<EnrolledBlock>> completeBlocks(Protocol protocol) {
    // An audit that holds the first cohort to a list excuses no refusal of what came later.
    Predicate<RefusalPoint> counts =
        point -> !protocol.provesEnrolment() || point.isBeforeCohortAfter(0);
    Map<Integer, List<EnrolledBlock>> groups = new TreeMap<>();
    for (Block block : blocks.values()) {
      Certificate certificate = block.certificate;
      if (block.runKeys.keySet().containsAll(certificate.members())
          && !hasRefused(certificate, counts)) {
        List<EnrolledBlock> group =
            groups.computeIfAbsent(certificate.group(), unused -> new ArrayList<>());
        if (group.isEmpty() || group.get(0).certificate().node().equals(certificate.node())) {
          group.add(
              new EnrolledBlock(
                  certificate,
                  certificate.members().stream()
                      .map(member -> requireNonNull(block.runKeys.get(member)))
                      .toList()));
        }
      }
    }
    return groups;
  }

  /** The rule that a member of a block named first, if any has refused. */
  public Optional<String> refusalIn(String block) {
    return Optional.ofNullable(refusalByBlock.get(block));
  }

  /**
   * Whether every member of these blocks has sent its run key, but for the blocks that are revoked.
   */
  public boolean hasRunKeysOf(List<String> ids) {
    Set<String> whole =
        blocks.values().stream()
            .map(Block::certificate)
            .filter(block -> enrolled.containsAll(block.members()))
            .map(Certificate::block)
            .collect(Collectors.toSet());
    return ids.stream().allMatch(id -> whole.contains(id) || trust.isRevoked(id));
  }

  /** Every block of which some member has enrolled, with the run keys that have come. */
  public Stream<EnrolledBlock> begun() {
    return blocks.values().stream()
        .map(block -> new EnrolledBlock(block.certificate, List.copyOf(block.runKeys.values())));
  }

  /** Whether each of some blocks has a member who refused this round or an earlier one. */
  public boolean haveAllRefused(List<EnrolledBlock> some, int round) {
    return some.stream()
        .allMatch(block -> hasRefused(block.certificate(), point -> point.isUpTo(round)));
  }

  /** Whether a refusal is cause to seal the cohort after this round without a block. */
  public boolean mayDrop(EnrolledBlock block, int round) {
    return hasRefused(block.certificate(), point -> point.isBeforeCohortAfter(round));
  }

  private boolean hasRefused(Certificate block, Predicate<RefusalPoint> counts) {
    return !refusedAt.isEmpty()
        && block.members().stream().map(refusedAt::get).filter(Objects::nonNull).anyMatch(counts);
  }

  /** The refusals, counted by reason, as the end of a sentence. */
  public String describeRefusals() {
    Map<String, Integer> counts = new TreeMap<>();
    refusals.values().forEach(reason -> counts.merge(reason, 1, Integer::sum));
    StringBuilder text = new StringBuilder();
    counts.forEach((reason, count) -> text.append("; " + count + " refused with " + reason));
    if (!outdated.isEmpty()) {
      text.append("; " + outdated.size() + " answered in another version of the protocol");
    }
    return text.toString();
  }
}
