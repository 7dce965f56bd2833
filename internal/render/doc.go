// Package render writes tables and documents as CSV, XLSX and PDF. It knows nothing of insurance.
package render
