// Command generate checks openapi.yaml, and writes it as the JSON that is served.
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"

	"github.com/getkin/kin-openapi/openapi3"
)

func main() {
	document, err := openapi3.NewLoader().LoadFromFile("openapi.yaml")
	if err != nil {
		log.Fatal(err)
	}
	delete(document.Extensions, "x-shapes") // it only holds the YAML's anchors
	if err := document.Validate(context.Background()); err != nil {
		log.Fatal(err)
	}
	text, err := json.MarshalIndent(document, "", " ")
	if err == nil {
		err = os.WriteFile("openapi.json", append(text, '\n'), 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}
