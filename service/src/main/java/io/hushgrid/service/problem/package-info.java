/** Errors as RFC 9457 problem documents. An endpoint throws, and the answer is made here. */
@NullMarked
package io.hushgrid.service.problem;

import org.jspecify.annotations.NullMarked;
