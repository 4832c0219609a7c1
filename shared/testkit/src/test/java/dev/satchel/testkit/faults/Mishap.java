package dev.satchel.testkit.faults;

import java.util.function.BooleanSupplier;

/**
 * One kind of fault.
 *
 * @param strike lays it, waits for it and mends it; false if no work ran into it
 */
record Mishap(String name, BooleanSupplier strike) {}
