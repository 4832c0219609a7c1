package dev.satchel.desktop.window.support;

import dev.satchel.client.Bundle;
import dev.satchel.client.Inspector;
import java.time.Instant;
import java.util.Optional;

/**
 * What the page reads: this computer's journal, or a bundle.
 *
 * @param name the bundle's file name; empty for the journal
 */
record SupportRecords(Inspector inspector, String name) {
    Optional<Bundle> bundle() {
        return inspector instanceof Bundle bundle ? Optional.of(bundle) : Optional.empty();
    }

    boolean isLive() {
        return bundle().isEmpty();
    }

    /** The time that ages count from. */
    Instant now() {
        return bundle().map(bundle -> bundle.cover().made()).orElseGet(Instant::now);
    }
}
