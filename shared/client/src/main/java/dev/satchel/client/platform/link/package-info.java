/**
 * Fills a link. Loss and delay cap what one TCP connection carries, so a {@link ConnectionGate} for each host and
 * direction lets through as many requests at once as its {@link ConnectionTuner} has found to pay.
 */
@NullMarked
package dev.satchel.client.platform.link;

import org.jspecify.annotations.NullMarked;
