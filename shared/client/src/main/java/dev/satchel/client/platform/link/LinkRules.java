package dev.satchel.client.platform.link;

import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/**
 * What the user has set for all links. Each is asked for again as a transfer goes on.
 *
 * @param speedLimit bytes a second; 0 for none
 */
public record LinkRules(
        IntSupplier mostConnections, BooleanSupplier gentle, LongSupplier speedLimit, LinkMemory memory) {}
