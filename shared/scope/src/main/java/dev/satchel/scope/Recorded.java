package dev.satchel.scope;

/** A change, and the key of the component that recorded it. */
public record Recorded<C>(String key, C change) {}
