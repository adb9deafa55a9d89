package io.hushgrid.agent.member;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.Masks;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Share;

/** A member in its place in a cohort. It turns a plain answer into a signed share. */
public final class MaskedMember {
  private final RunState run;
  private final int group;
  private final int place;
  private final SigningKey key;
  private final Masks masks;

  MaskedMember(RunState run, int group, int place, SigningKey key, Masks masks) {
    this.run = run;
    this.group = group;
    this.place = place;
    this.key = key;
    this.masks = masks;
  }

  /** Masks an answer. The caller must never let it mask a different one for the same query. */
  public Share share(Recorded<Query> query, long[] answer) {
    Bytes masked = masks.hide(answer, query.digest());
    return new Share(run.runId(), query.message().round(), query.digest(), place, masked, group);
  }

  /** Signs its share. */
  public Envelope signed(Share share) {
    return Envelope.sign(Topic.SHARES, run.protocol(), share, key);
  }

  /** Overwrites its masks. */
  public void erase() {
    masks.erase();
  }
}
