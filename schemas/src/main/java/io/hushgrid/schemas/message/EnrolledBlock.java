package io.hushgrid.schemas.message;

import java.util.List;

/**
 * A block whose members have all enrolled.
 *
 * @param certificate Who the members are.
 * @param runKeys Each member's run key, in the certificate's order.
 */
public record EnrolledBlock(Certificate certificate, List<SignedRunKey> runKeys) {
  /** How many households its members say that they answer for. */
  public int agents() {
    return certificate.isPool() ? runKeys.get(0).agents() : runKeys.size();
  }
}
