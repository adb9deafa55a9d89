package io.hushgrid.agent.member;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolmentEvent;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Wave;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** One certified member in one run, with its key for that run. */
public final class Member {
  private static final int SECRET_BYTES = 32;

  final Credentials credentials;
  final RunKey runKey;
  private final RunState run;

  /** A member with a secret from {@link #newRunSecret}, which must be stored before it enrols. */
  public Member(Credentials credentials, RunState run, Bytes runSecret) {
    this.credentials = credentials;
    this.run = run;
    runKey = RunKey.fromSecret(runSecret.toArray());
  }

  /** A secret for one run. */
  public static Bytes newRunSecret(SecureRandom random) {
    byte[] secret = new byte[SECRET_BYTES];
    random.nextBytes(secret);
    return Bytes.adopt(secret);
  }

  /**
   * The signed record that offers its run key.
   *
   * @param agents how many households a pool says that it has; 0 for a gateway
   * @param following names the plans that it follows
   * @throws Rejection if its own certificate does not hold for the run
   */
  public Envelope enrolment(Trust trust, int agents, Bytes following) {
    trust.check(credentials.certificate(), run.announcement().announcedAt());
    return signed(
        credentials, run, credentials.sign(runKey.publicKey(), run.digest(), agents, following));
  }

  /** A signed record for the enrolments topic. A refusal needs no run key. */
  public static Envelope signed(Credentials credentials, RunState run, EnrolmentEvent event) {
    Certificate certificate = credentials.certificate().under(run.protocol());
    EnrolmentRecord record =
        new EnrolmentRecord(run.runId(), run.digest(), certificate, event, certificate.group());
    return Envelope.sign(Topic.ENROLMENTS, run.protocol(), record, credentials.key());
  }

  /**
   * The seed of its households' patterns in a wave. It follows from the run key, so it is secret,
   * outlasts a restart and is erased with the run.
   */
  public long seed(Wave wave) {
    byte[] secret = runKey.exportSecret();
    Bytes seed =
        Hash.of("hushgrid/pattern/v2").add(Bytes.adopt(secret)).add(wave.attempt()).finish();
    Arrays.fill(secret, (byte) 0);
    return seed.buffer().getLong();
  }

  /**
   * Which of a pool's households commit in the second wave. It follows from the signing key, so it
   * is secret, and the same in every run: two divisions would show the operator the households that
   * they differ in.
   */
  public BitSet secondWave(List<String> ids, int count) {
    Bytes secret = credentials.key().sign(Hash.of("hushgrid/pool-waves/v3").finish());
    long[] lots =
        ids.stream()
            .mapToLong(
                id ->
                    Hash.of("hushgrid/pool-wave/v3")
                        .add(secret)
                        .add(id)
                        .finish()
                        .buffer()
                        .getLong())
            .toArray();
    BitSet second = new BitSet();
    IntStream.range(0, lots.length)
        .boxed()
        .sorted(Comparator.comparingLong(index -> lots[index]))
        .limit(count)
        .forEach(second::set);
    return second;
  }

  /** Overwrites its run key. */
  public void erase() {
    runKey.erase();
  }
}
