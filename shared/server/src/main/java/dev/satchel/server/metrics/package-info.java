/** What the server tells Prometheus. */
@NullMarked
package dev.satchel.server.metrics;

import org.jspecify.annotations.NullMarked;
