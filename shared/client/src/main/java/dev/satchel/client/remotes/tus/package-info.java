/** The remote for a tus 1.0.0 server: each file is an upload of its own, which resumes. */
@NullMarked
package dev.satchel.client.remotes.tus;

import org.jspecify.annotations.NullMarked;
