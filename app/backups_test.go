package app

import (
	"strings"
	"testing"
	"time"

	"terrace/internal/message"
	"terrace/world/storage"
)

func TestDescribeBackupsReportsUnreadableBackup(t *testing.T) {
	notice := message.New("Backup %d is left out: %v.", 1, "not a valid zip file")
	if text := strings.Join(describeBackups(nil, []message.Text{notice}), " "); text != notice.String() {
		t.Errorf("text = %q, expected only the notice", text)
	}
	if text := strings.Join(describeBackups(nil, nil), " "); !strings.Contains(text, "no backups yet") {
		t.Errorf("text without notices = %q, expected it to contain \"no backups yet\"", text)
	}
}

func TestFormatBackupNameUsesRelativeDayAndFirstStep(t *testing.T) {
	now := time.Date(2026, time.March, 1, 0, 30, 0, 0, time.FixedZone("", 3*60*60))
	for expected, backup := range map[string]storage.Backup{
		"3.   Today 00:20   before: Flatten and more":         {Number: 3, Time: now.Add(-10 * time.Minute).UTC(), Summary: "Flatten, Raise, Undo Smooth (12 chunks)"},
		"2.   Yesterday 23:30   before: Raise":                {Number: 2, Time: now.Add(-time.Hour), Summary: "Raise (1 chunk)"},
		"1.   2026-02-27 00:30   before: Restore of backup 7": {Number: 1, Time: now.AddDate(0, 0, -2), Summary: "Restore of backup 7"},
	} {
		if actual := formatBackupName(backup, now); actual != expected {
			t.Errorf("name = %q, expected %q", actual, expected)
		}
	}
}
