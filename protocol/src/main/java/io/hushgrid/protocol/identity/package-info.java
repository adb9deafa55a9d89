/**
 * Who may take part. An authority that is not the operator deals agents into blocks and certifies
 * them, so the operator can neither pad a cohort nor single an agent out.
 */
@NullMarked
package io.hushgrid.protocol.identity;

import org.jspecify.annotations.NullMarked;
