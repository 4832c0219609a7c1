package dev.satchel.scope;

/** A whole transaction, as the sink gets it. The changes come from the store, in the order they were recorded. */
public record Batch<C>(TransactionId id, String description, Iterable<Recorded<C>> changes) {}
