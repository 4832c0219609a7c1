/**
 * Downloads from any web address. {@code WholeBodySaver} saves a reply as one file, and {@code MultipartSaver} as a file
 * for each part. Files are staged beside their destination, and {@code WebPublisher} then gives them their names.
 */
@NullMarked
package dev.satchel.client.deliver.web;

import org.jspecify.annotations.NullMarked;
