package dev.satchel.testkit.contract;

/** A part of the {@link RemoteContract}. */
interface Cases {
    Trial trial();
}
