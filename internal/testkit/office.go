package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// Program finds one that a test needs.
func Program(t testing.TB, name, from string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name+", from "+from)
	}
	return path
}

// alwaysRecalculate is a LibreOffice profile that ignores the values stored in a workbook.
const alwaysRecalculate = `<?xml version="1.0"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
</item></oor:items>`

// Recalculated has LibreOffice open workbooks, work out every formula, and save them again.
func Recalculated(t testing.TB, books map[string][]byte) map[string][]byte {
	t.Helper()
	soffice := Program(t, "soffice", "LibreOffice")
	folder := t.TempDir()
	profile := filepath.Join(folder, "profile")
	outFolder := filepath.Join(folder, "out")
	settings := filepath.Join(profile, "user", "registrymodifications.xcu")
	require.NoError(t, os.MkdirAll(filepath.Dir(settings), 0o700))
	require.NoError(t, os.WriteFile(settings, []byte(alwaysRecalculate), 0o600))
	args := []string{"-env:UserInstallation=file://" + profile, "--headless", "--convert-to", "xlsx", "--outdir", outFolder}
	for name, data := range books {
		path := filepath.Join(folder, name+".xlsx")
		require.NoError(t, os.WriteFile(path, data, 0o600))
		args = append(args, path)
	}
	out, err := exec.CommandContext(t.Context(), soffice, args...).CombinedOutput()
	require.NoError(t, err, string(out))
	saved := map[string][]byte{}
	for name := range books {
		saved[name], err = os.ReadFile(filepath.Join(outFolder, name+".xlsx"))
		require.NoError(t, err, string(out))
	}
	return saved
}

// Poppler runs one of its tools on a PDF, whose path stands in for {}, and gives the output.
func Poppler(t testing.TB, pdf []byte, tool string, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "document.pdf")
	require.NoError(t, os.WriteFile(path, pdf, 0o600))
	for i := range args {
		if args[i] == "{}" {
			args[i] = path
		}
	}
	out, err := exec.CommandContext(t.Context(), Program(t, tool, "poppler-utils"), args...).Output()
	require.NoError(t, err)
	return string(out)
}
