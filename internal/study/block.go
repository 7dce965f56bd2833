package study

import (
	"context"
	"maps"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/reconsider"
	"github.com/facdesk/facdesk/internal/render"
)

// Block reads all the desk's policies as they stood at one moment. It gives a batch at a time, so that memory does not grow with them.
type Block func(ctx context.Context, visit func(batch []Policy, total int) error) error

// Policy is what a study knows of one. It has no names, numbers, accounts or statement lines, since a saved study cannot be erased.
type Policy struct {
	inforce.Record
	Reconsiderations []*reconsider.Reconsideration
	// The rest come from its case. An imported policy has none.
	HasCase           bool
	Impairment        library.Key
	Underwriter       string
	ReducedCommission bool
}

// eachBatch leaves out the policies that no study can use, and those of other products if one is named.
func (r *run) eachBatch(product library.Key, omit func(p *Policy, reason string), visit func([]Policy) error) error {
	return r.source.Block(r.ctx, func(batch []Policy, total int) error {
		r.progress.Total.Store(int64(total))
		defer r.progress.Done.Add(int64(len(batch)))
		return visit(slices.DeleteFunc(batch, func(p Policy) bool {
			switch {
			case p.Terms != nil && product != "" && p.Terms.Risk.Product != product:
			case p.Policy.EndCause == inforce.NotTaken:
				omit(&p, "It was not taken, so it never covered anyone.")
			case p.Terms == nil:
				omit(&p, "The desk has no product or rating for it, as for a policy that only takes up retention.")
			case p.Terms.Withdrawn:
				omit(&p, "Its case has been reopened to correct its terms.")
			default:
				return false
			}
			return true
		}))
	})
}

func checkBlockProduct(ps *field.Problems, source *Source, key library.Key) {
	if key != "" && source.Product(key) == nil {
		ps.Add("product", "must be a product of the library, or be left empty for all of them")
	}
}

// omittedPolicies counts those left out, by the reason.
type omittedPolicies map[string]int

func (o omittedPolicies) add(_ *Policy, reason string) { o[reason]++ }

// addIfInForce is for a study of the future, in which a policy that has ended or was never taken has no part to miss.
func (o omittedPolicies) addIfInForce(p *Policy, reason string) {
	if p.Policy.InForce() {
		o[reason]++
	}
}

// report takes the sentence that gives their count.
func (o omittedPolicies) report(r *run, sentence string) {
	if len(o) == 0 {
		return
	}
	s := r.section("Left out", "Policies left out", "Why", "Policies")
	total := 0
	for _, reason := range slices.Sorted(maps.Keys(o)) {
		s.Add(render.Text(reason), render.Count(o[reason]))
		total += o[reason]
	}
	r.say(sentence+", for the reasons in the last table.", policies(total))
}

func policies(n int) string { return whole(n) + either(n == 1, " policy", " policies") }
