// Command serve is the local server behind "make serve".
package main

import (
	"flag"
	"log"
	"net/http"
	"os"

	"github.com/proxlab/proxlab/internal/server"
)

func main() {
	listen := flag.String("listen", "127.0.0.1:8080", "the address to serve on")
	site := flag.String("site", "dist/site", "the built site")
	flag.Parse()
	log.Printf("proxlab is at http://%s/", *listen)
	log.Fatal(http.ListenAndServe(*listen, server.Files(os.DirFS(*site))))
}
