/**
 * The first stage: open transactions. A {@code RemoteWorkspace} joins the parts below this package, and stores each
 * transaction in the journal. A queued transaction can also be reopened here, or given another remote.
 */
@NullMarked
package dev.satchel.client.gather;

import org.jspecify.annotations.NullMarked;
