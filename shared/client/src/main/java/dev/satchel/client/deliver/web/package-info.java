/**
 * Downloads from any web address. A reply is saved as one file ({@link dev.satchel.client.deliver.web.WholeBodySaver}) or as a file a
 * part ({@link dev.satchel.client.deliver.web.MultipartSaver}), staged beside its destination and then given its name by {@link
 * dev.satchel.client.deliver.web.WebPublisher}.
 */
@NullMarked
package dev.satchel.client.deliver.web;

import org.jspecify.annotations.NullMarked;
