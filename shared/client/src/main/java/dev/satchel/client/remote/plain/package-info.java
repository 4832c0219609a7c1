/**
 * The staged guarantee, for any store of plain files. A {@link dev.satchel.client.remote.plain.PlainRemote} brings
 * content to a hidden {@link dev.satchel.client.remote.plain.Stage}, checks the versions, notes a plan in the journal,
 * carries it out through a {@link dev.satchel.client.remote.plain.Publisher}, and writes a manifest last. The manifests
 * add up to a ledger, which knows what the store does not: digests and metadata.
 */
@NullMarked
package dev.satchel.client.remote.plain;

import org.jspecify.annotations.NullMarked;
