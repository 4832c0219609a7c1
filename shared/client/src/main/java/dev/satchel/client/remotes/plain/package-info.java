/**
 * The staged guarantee, for any store of plain files. A {@link dev.satchel.client.remotes.plain.PlainRemote} brings
 * content to a hidden {@link dev.satchel.client.remotes.plain.SiteStage}, checks the versions, notes a plan in the journal,
 * carries it out through a {@link dev.satchel.client.remotes.plain.SitePublisher}, and writes a manifest last. The manifests
 * add up to a ledger, which knows what the store does not: digests and metadata.
 */
@NullMarked
package dev.satchel.client.remotes.plain;

import org.jspecify.annotations.NullMarked;
