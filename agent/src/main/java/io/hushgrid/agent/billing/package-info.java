/** What each household with a tariff has paid under the plans that it followed, and is owed. */
@NullMarked
package io.hushgrid.agent.billing;

import org.jspecify.annotations.NullMarked;
