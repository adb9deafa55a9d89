/** The centralised model that the methods are tested and measured against. It sees every device. */
@NullMarked
package io.hushgrid.problems.central;

import org.jspecify.annotations.NullMarked;
